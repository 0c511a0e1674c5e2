import type { ReactNode } from "react";
import { ApiProvider } from "@/console/api";
import "./styles.css";

/** Every page is rendered for its request, since its scripts need that request's nonce. */
export const dynamic = "force-dynamic";

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body>
        <ApiProvider>{children}</ApiProvider>
      </body>
    </html>
  );
}
