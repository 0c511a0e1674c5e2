import type { ReactNode } from "react";
import { Link } from "@/console/ui/link";

export default function NotFound(): ReactNode {
  return (
    <main className="grid min-h-dvh place-content-center justify-items-center gap-2">
      <title>Not found · Label Hub</title>
      <h1 className="text-xl font-semibold">There is no such page</h1>
      <Link href="/" className="link">
        Print a label
      </Link>
    </main>
  );
}
