import { MonitorSmartphone } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Loaded } from "../ui/states";
import { AddToDevice } from "./doors-add";
import { type Binding, BindingForm, DOOR_NAMES, type Ways } from "./doors-form";
import { type Printer, useCanOn } from "./state";

/** The ways to a printer beside the console and the API. */
export function Doors({ printer }: { printer: Printer }): ReactNode {
  const query = api.doors.read.useQuery({ id: printer.id });
  return (
    <Section title="From other programs">
      <Loaded query={query}>{(ways) => <List printer={printer} ways={ways} />}</Loaded>
    </Section>
  );
}

function List({ printer, ways }: { printer: Printer; ways: Ways }): ReactNode {
  const can = useCanOn(printer);
  const { dialog, open, close } = useDialog();
  const unbind = api.doors.unbind.useMutation();
  const mayBind = can("printers:write") && can("keys:write") && can("keys:read");
  const edit = (door: Binding["door"], before?: Binding): void =>
    open(<BindingForm printer={printer} door={door} before={before} onClose={close} />);

  function rowOf(door: Binding["door"], isOffered: boolean, purpose: string): ReactNode {
    const [bound, title] = [ways.bindings.find((one) => one.door === door), DOOR_NAMES[door]];
    if (!bound) {
      const setUp = (
        <Button aria-label={`Set up: ${title}`} onClick={() => edit(door)}>
          Set up
        </Button>
      );
      return (
        isOffered &&
        mayBind && <Row title={title} badges={<Badge>Off</Badge>} details={[purpose]} end={setUp} />
      );
    }
    const ending = (
      <Confirm
        title="Turn it off?"
        description={
          door === "raw" ? "The port closes. Waiting jobs still print." : "Every caller needs a key again."
        }
        action="Turn off"
        run={() => unbind.mutateAsync({ id: printer.id, door })}
        onClose={close}
      />
    );
    const items = [
      mayBind && { label: "Change", run: () => edit(door, bound) },
      { label: "Turn off", danger: true, run: () => open(ending) },
    ];
    const problem = bound.problem ?? (door === "ipp" && !ways.ipp && "IPP is off on this hub.");
    return (
      <Row
        title={bound.port ? `${title} ${bound.port}` : title}
        badges={<Badge tone={problem ? "bad" : "warn"}>{problem ? "Not working" : "On"}</Badge>}
        end={can("printers:write") && <Menu label={`Actions: ${title}`} items={items} />}
      >
        <p className="wrap-anywhere">
          Anybody at {bound.addresses.join(", ")} prints here with no password, as the key “
          {bound.api_key_name}”.
        </p>
        {problem && <p className="text-bad">{problem}</p>}
      </Row>
    );
  }

  return (
    <>
      <Rows>
        <Row
          title="Print dialogs"
          badges={!ways.ipp && <Badge>Off</Badge>}
          details={["Press Print in any program, with no driver."]}
          end={
            <Button
              icon={MonitorSmartphone}
              onClick={() => open(<AddToDevice printer={printer} ways={ways} onClose={close} />)}
            >
              Add to this computer or phone
            </Button>
          }
        />
        {rowOf("ipp", ways.ipp !== null, "For Windows and Android, which send none.")}
        {rowOf("raw", ways.takes_raw, "For programs that talk to the printer itself, such as InvenTree.")}
      </Rows>
      {dialog}
    </>
  );
}
