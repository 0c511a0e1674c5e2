import { iconSet } from "./icons";

/** What people put on labels, with the words that they look for it by. These are shown before any search. */
const COMMON: Record<string, string> = {
  leaf: "herb basil vegan tea plant garden",
  sprout: "seed seedling plant garden grow",
  flower: "garden plant",
  snowflake: "freezer frozen cold ice winter",
  refrigerator: "fridge cool",
  "cooking-pot": "kitchen soup stew leftovers",
  utensils: "food meal lunch cutlery kitchen",
  wheat: "flour grain bread gluten cereal pasta",
  apple: "fruit food",
  carrot: "vegetable food",
  cherry: "fruit jam berry",
  beef: "meat steak",
  drumstick: "chicken meat poultry",
  fish: "seafood",
  milk: "dairy bottle",
  coffee: "tea cup mug drink",
  wine: "glass fragile drink",
  flame: "fire hot spicy chili flammable",
  "triangle-exclamation-point": "warning caution danger attention",
  zap: "electricity power voltage lightning fuse",
  skull: "poison toxic danger",
  ban: "no forbidden stop",
  recycle: "waste bin rubbish",
  droplet: "water liquid oil",
  pill: "medicine tablets drugs",
  "briefcase-medical": "first aid",
  wrench: "tools repair workshop spanner",
  hammer: "tools nails workshop",
  bolt: "screws nuts hardware",
  drill: "tools",
  paintbrush: "paint art craft",
  scissors: "sewing craft cut",
  plug: "power socket outlet charger",
  cable: "wire cord lead charger",
  battery: "batteries",
  lightbulb: "lamp light",
  wifi: "wi-fi wlan wireless internet",
  "ethernet-port": "lan network",
  package: "box parcel storage moving",
  house: "home",
  key: "keys",
  shirt: "clothes clothing laundry",
  "toy-brick": "toys children kids",
  baby: "children kids",
  "paw-print": "pet dog cat animal",
  book: "school reading",
  folder: "documents files office",
  mail: "letter post envelope",
  gift: "present birthday christmas",
  heart: "love favourite",
  star: "favourite",
  "arrow-up": "this side up",
  "arrow-right": "",
  "arrow-down": "",
  "arrow-left": "",
  check: "tick ok done",
};

/** The names of the icons that match every word, the best first. */
export async function findIcons(query: string): Promise<string[]> {
  const wanted = query.toLowerCase().match(/[a-z\d]+/g);
  if (!wanted) return query.trim() ? [] : Object.keys(COMMON);
  const { icons, aliases } = await iconSet();
  const others = new Map(Object.entries(COMMON));
  for (const [alias, { parent }] of aliases) others.set(parent, `${others.get(parent) ?? ""} ${alias}`);
  const startsWords = (text: string): boolean =>
    wanted.every((word) =>
      [word, word.replace(/(?<=...)s$/, "")].some((one) =>
        ` ${text}`.replaceAll("-", " ").includes(` ${one}`),
      ),
    );
  const rank = (name: string): number =>
    name === wanted.join("-") ? 0 : Object.hasOwn(COMMON, name) ? 1 : startsWords(name) ? 2 : 3;
  // A retired icon is found only by its very name, since it may have no successor by that name.
  return [...icons]
    .filter(([name, { hidden }]) =>
      hidden ? rank(name) === 0 : startsWords(`${name} ${others.get(name) ?? ""}`),
    )
    .map(([name]) => ({ name, rank: rank(name) }))
    .sort((a, b) => a.rank - b.rank || a.name.length - b.name.length)
    .map(({ name }) => name);
}
