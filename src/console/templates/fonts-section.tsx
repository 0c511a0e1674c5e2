import { useMutation } from "@tanstack/react-query";
import { Trash2, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Row, Rows, Section } from "../ui/layout";
import { Loaded } from "../ui/states";
import { FileButton } from "./controls";
import { sendFile } from "./files";

export function FontsSection(): ReactNode {
  const fonts = api.fonts.list.useQuery();
  const upload = useMutation({ mutationFn: (file: File) => sendFile("/api/fonts/upload", file) });
  const remove = api.fonts.delete.useMutation();
  const { dialog, open, close } = useDialog();
  const deleting = (id: string, family: string): ReactNode => (
    <Confirm
      title={`Delete ${family}?`}
      description="Jobs that are waiting still print with it."
      action="Delete"
      run={() => remove.mutateAsync({ id })}
      onClose={close}
    />
  );
  const action = (
    <FileButton icon={Upload} accept=".ttf,.otf,.ttc" busy={upload.isPending} onFile={upload.mutate}>
      Upload a font
    </FileButton>
  );
  return (
    <Section title="Fonts" description="They also supply missing characters." actions={action}>
      <Loaded query={fonts}>
        {(all) => (
          <Rows>
            {all
              .filter(({ source }) => source === "user")
              .map(({ id, family, weight, italic, size_bytes }) => (
                <Row
                  key={id}
                  title={family}
                  details={[
                    weight === "bold" ? "Bold" : "Regular",
                    italic && "Italic",
                    `${Math.ceil((size_bytes ?? 0) / 1024).toLocaleString("en")} kB`,
                  ]}
                  end={
                    <Button
                      look="quiet"
                      icon={Trash2}
                      aria-label={`Delete ${family}`}
                      onClick={() => open(deleting(id, family))}
                    />
                  }
                />
              ))}
            <Row title="Built in" details={all.map(({ source, family }) => source === "seed" && family)} />
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}
