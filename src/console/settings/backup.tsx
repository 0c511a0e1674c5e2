import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { Button } from "../ui/button";
import { Card, Section } from "../ui/layout";
import { Loaded } from "../ui/states";

export function Backup(): ReactNode {
  const query = api.settings.backupHindrance.useQuery();
  return (
    <Section title="Backup" description="The whole hub in one file, with every organization.">
      <Card>
        <Loaded query={query}>
          {(hindrance) =>
            hindrance ?? (
              // A plain form, so that the browser writes the file to disk as it comes.
              <form
                method="post"
                action="/api/admin/backup"
                className="flex flex-wrap items-center justify-between gap-3"
              >
                <p className="min-w-48 flex-1 text-muted">
                  Keep it safe: whoever has it can act as anybody here. <code>label-hub restore</code> brings
                  it back.
                </p>
                <Button type="submit" icon={Download}>
                  Download a backup
                </Button>
              </form>
            )
          }
        </Loaded>
      </Card>
    </Section>
  );
}
