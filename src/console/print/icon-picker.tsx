import { keepPreviousData } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import { Button } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import { Input } from "../ui/fields";
import { Empty, Loaded } from "../ui/states";
import { useSettled } from "./preview";

interface Props {
  value: string | undefined;
  onChange(icon: string | undefined): void;
  onClose(): void;
}

export function IconPicker({ value, onChange, onClose }: Props): ReactNode {
  const [words, setWords] = useState("");
  const icons = api.templates.icons.useQuery(
    { q: useSettled(words) },
    { placeholderData: keepPreviousData, staleTime: Infinity, meta: { fixed: true } },
  );
  function choose(icon: string | undefined): void {
    onChange(icon);
    onClose();
  }
  return (
    <Dialog title="Icon" onClose={onClose}>
      <Input
        label="Search icons"
        hideLabel
        type="search"
        placeholder="Search 2,000 icons, in English"
        autoCapitalize="off"
        maxLength={100}
        value={words}
        onChange={setWords}
      />
      <div className="h-64 overflow-y-auto">
        <Loaded query={icons} empty={<Empty icon={SearchX} title="No icon by that name" />}>
          {(all) => (
            <div className="grid grid-cols-[repeat(auto-fill,minmax(3rem,1fr))] gap-1 p-1">
              {all.map(({ name, image }) => (
                <button
                  key={name}
                  type="button"
                  title={name}
                  aria-pressed={name === value}
                  onClick={() => choose(name)}
                  className="grid h-12 place-items-center rounded-lg hover:bg-sunken aria-pressed:bg-accent/15"
                >
                  <img src={image} alt={name} className="size-6 dark:invert" />
                </button>
              ))}
            </div>
          )}
        </Loaded>
      </div>
      {value && (
        <Actions>
          <Button onClick={() => choose(undefined)}>No icon</Button>
        </Actions>
      )}
    </Dialog>
  );
}
