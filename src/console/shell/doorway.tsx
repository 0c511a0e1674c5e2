import { LogIn } from "lucide-react";
import type { ReactNode } from "react";
import { api, type Inputs } from "../api";
import { Button } from "../ui/button";
import { Card } from "../ui/layout";
import { Logo } from "./logo";

/** The frame of the pages that somebody sees before they are in. */
export function Doorway({
  title,
  children,
  footer,
}: {
  title: string;
  children: ReactNode;
  footer?: ReactNode;
}): ReactNode {
  return (
    <main className="mx-auto grid min-h-dvh max-w-sm grid-cols-1 content-center gap-6 p-4 pb-24">
      <title>{`${title} · Label Hub`}</title>
      <Logo />
      <Card className="grid grid-cols-1 gap-4">
        <h1 className="text-base font-semibold wrap-anywhere">{title}</h1>
        {children}
      </Card>
      {footer && <p className="text-xs text-muted">{footer}</p>}
    </main>
  );
}

/** Shown where the hub has an OpenID Connect provider. */
export function ProviderButton(input: Inputs["auth"]["startOidc"]): ReactNode {
  const provider = api.auth.signInOptions.useQuery().data?.oidc;
  const start = api.auth.startOidc.useMutation({ onSuccess: ({ url }) => location.assign(url) });
  if (!provider) return null;
  return (
    <Button icon={LogIn} busy={start.isPending} onClick={() => start.mutate(input)}>
      Continue with {provider}
    </Button>
  );
}
