import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ShareDialog } from "../access/share-dialog";
import { api } from "../api";
import { useCan, useMe } from "../shell/me";
import { Confirm, useDialog } from "../ui/dialog";
import { Menu } from "../ui/menu";
import type { Template } from "./design";
import { downloadJson } from "./files";

/** A viewer can be the editor of one template, but makes none. */
export function useMakesTemplates(): boolean {
  const [can, { role }] = [useCan(), useMe()];
  return can("templates:write") && role !== "viewer";
}

/** For a mutation that makes a template. */
export function useOpening(): { onSuccess(made: { id: string }): void } {
  const router = useRouter();
  return { onSuccess: ({ id }) => router.push(`/templates/${id}`) };
}

export function TemplateMenu({ template, look }: { template: Template; look?: "plain" }): ReactNode {
  const { id, key, name, relation } = template;
  const [can, router, { client }] = [useCan(), useRouter(), api.useUtils()];
  const { dialog, open, close } = useDialog();
  const duplicate = api.templates.duplicate.useMutation(useOpening());
  const remove = api.templates.delete.useMutation({ onSuccess: () => router.replace("/templates") });
  const download = useMutation({
    mutationFn: async () => downloadJson(`${key}.label.json`, await client.templates.export.query({ id })),
  });
  const makes = useMakesTemplates();
  const owns = relation === "owner" && can("templates:write");
  const deleting = (
    <Confirm
      title={`Delete ${name}?`}
      description="Scripts that print with it will fail. Jobs that are waiting still print."
      action="Delete"
      run={() => remove.mutateAsync({ id })}
      onClose={close}
    />
  );
  return (
    <>
      <Menu
        label={`More for ${name}`}
        look={look}
        items={[
          // The Print page reads its address as it loads.
          can("labels:preview") && { label: "Print", run: () => router.push(`/?template=${key}`) },
          makes && { label: "Duplicate", run: () => duplicate.mutate({ id }) },
          { label: "Export", run: download.mutate },
          owns && {
            label: "Share",
            run: () => open(<ShareDialog type="template" id={id} name={name} onClose={close} />),
          },
          owns && { label: "Delete", danger: true, run: () => open(deleting) },
        ]}
      />
      {dialog}
    </>
  );
}
