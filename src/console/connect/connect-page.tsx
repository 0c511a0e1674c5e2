"use client";

import { BookOpen } from "lucide-react";
import type { ReactNode } from "react";
import { useCan } from "../shell/me";
import { buttonClass } from "../ui/button";
import { useDialog } from "../ui/dialog";
import { CARD, Page, Section } from "../ui/layout";
import { Link } from "../ui/link";
import { Inventories } from "./inventories";
import { RecipeDialog } from "./recipe-dialog";
import { RECIPES } from "./recipes";

export function ConnectPage(): ReactNode {
  const { dialog, open, close } = useDialog();
  const can = useCan();
  const reference = (
    <Link href="/docs" className={buttonClass()}>
      <BookOpen className="size-4" />
      API reference
    </Link>
  );
  return (
    <Page title="Connect" actions={reference}>
      <Section title="Print from an app" description="Pick one to get its key and the settings to paste.">
        <div className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
          {RECIPES.map((recipe) => (
            <button
              key={recipe.name}
              type="button"
              onClick={() => open(<RecipeDialog recipe={recipe} onClose={close} />)}
              className={`${CARD} grid content-start gap-1 p-4 text-left hover:border-line-strong`}
            >
              <span className="font-medium">{recipe.name}</span>
              <span className="text-[13px] text-muted">{recipe.does}</span>
            </button>
          ))}
        </div>
      </Section>
      {can("settings:read") && <Inventories />}
      {dialog}
    </Page>
  );
}
