import { type ReactNode, useRef } from "react";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, FormDialog, useDialog } from "../ui/dialog";
import { Input, More, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, ErrorNotice, Loaded, Notice } from "../ui/states";

type Inventory = Outputs["integrations"]["list"][number];

function InventoryForm({ inventory, onClose }: { inventory: Inventory; onClose(): void }): ReactNode {
  const { app, name, needs_token, url, public_url, timeout_seconds } = inventory;
  const { values, bind } = useForm({
    url: url ?? "",
    token: "",
    public_url: public_url ?? "",
    timeout: String(timeout_seconds ?? 5),
  });
  const save = api.integrations.save.useMutation({ ...inForm, onSuccess: onClose });
  const test = api.integrations.test.useMutation(inForm);
  const testButton = useRef<HTMLButtonElement>(null);
  const input = {
    app,
    url: values.url,
    token: values.token || undefined,
    public_url: values.public_url || null,
    timeout_seconds: Number(values.timeout),
  };
  const tested = JSON.stringify(test.variables) === JSON.stringify(input);
  return (
    <FormDialog
      title={`Set up ${name}`}
      action="Save"
      state={save}
      onSubmit={() => save.mutate(input)}
      onClose={onClose}
    >
      <Input
        label="Address"
        type="url"
        required
        placeholder={`https://${app}.example.com`}
        {...bind("url")}
      />
      {needs_token && (
        <Input
          label="API token"
          type="password"
          autoComplete="new-password"
          required={values.url !== url}
          placeholder={values.url === url ? "Unchanged" : undefined}
          hint="It is stored encrypted, and never shown again."
          {...bind("token")}
        />
      )}
      <More label="Advanced">
        <Input
          label="Address for QR codes"
          type="url"
          hint="If people reach the app at another address than the hub does."
          {...bind("public_url")}
        />
        <Input
          label="Seconds to wait"
          type="number"
          min={0.1}
          max={60}
          step="any"
          required
          {...bind("timeout")}
        />
      </More>
      <Button
        ref={testButton}
        busy={test.isPending}
        onClick={() => testButton.current?.form?.reportValidity() && test.mutate(input)}
        className="justify-self-start"
      >
        Test
      </Button>
      {tested && test.isSuccess && <Notice tone="good">{name} answers.</Notice>}
      {tested && <ErrorNotice error={test.error} />}
    </FormDialog>
  );
}

export function Inventories(): ReactNode {
  const inventories = api.integrations.list.useQuery();
  const remove = api.integrations.remove.useMutation();
  const { dialog, open, close } = useDialog();
  const mayEdit = useCan()("settings:write");
  function actionsOf(inventory: Inventory): ReactNode {
    const { app, name, url, from_environment } = inventory;
    const edit = (): void => open(<InventoryForm inventory={inventory} onClose={close} />);
    const removing = (
      <Confirm
        title={`Remove ${name}?`}
        description="The hub forgets its address and its token."
        action="Remove"
        run={() => remove.mutateAsync({ app })}
        onClose={close}
      />
    );
    if (!url)
      return (
        <Button aria-label={`Set up ${name}`} onClick={edit}>
          Set up
        </Button>
      );
    return (
      <Menu
        label={`Actions for ${name}`}
        items={[
          { label: "Edit", run: edit },
          !from_environment && { label: "Remove", danger: true, run: () => open(removing) },
        ]}
      />
    );
  }
  return (
    <Section
      title="Look items up"
      description="Type or scan an identifier on the Print page, and get that item's label."
    >
      <Loaded query={inventories}>
        {(list) => (
          <Rows>
            {list.map((one) => (
              <Row
                key={one.app}
                title={one.name}
                badges={one.url && <Badge tone="good">In use</Badge>}
                details={[one.url, one.from_environment && "from the environment"]}
                end={mayEdit && actionsOf(one)}
              />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}
