import type { Joined } from "@/label/table/joining";

/** What columns are called in the larger languages of Europe that are written in Latin letters. */
const NAMES = {
  first:
    "firstname first givenname forename vorname prenom nombre nome voornaam primeironome imie jmeno fornamn fornavn etunimi",
  last: "lastname last surname familyname nachname familienname zuname nom nomdefamille apellido apellidos cognome achternaam sobrenome apelido nazwisko prijmeni efternamn efternavn etternavn sukunimi",
  infix: "middlename tussenvoegsel",
  name: "name fullname recipient contact contactname customer empfanger naam destinataire destinatario nomcomplet nombrecompleto namn navn nimi",
  company:
    "company companyname organization organisation firma unternehmen societe entreprise empresa azienda bedrijf foretag yritys",
  street:
    "street streetaddress street1 streetname address address1 addressline1 strasse str strassenr strassehausnummer strasseundhausnummer anschrift adresse adresse1 rue voie calle direccion domicilio via indirizzo straat adres rua endereco morada ulica ulice adresa gata gatuadress adress gade vej gate osoite katuosoite",
  number: "housenumber houseno streetnumber hausnummer hausnr huisnummer civico numerocivico nrdomu",
  /** A house number only right beside the street. */
  count: "no nr n number numero",
  more: "address2 addressline2 street2 apartment apt suite unit adresszusatz zusatz adresse2 complement complementdadresse complemento",
  zip: "zip zipcode postcode postalcode zippostalcode plz postleitzahl codepostal cp npa codigopostal cap cep kodpocztowy psc postnummer postnr postinumero",
  city: "city town towncity suburb ort stadt wohnort ville commune localite ciudad localidad poblacion citta comune localita plaats woonplaats stad cidade localidade miasto miejscowosc mesto obec postort by poststed kaupunki postitoimipaikka",
  state: "state province stateprovince",
  country: "country land pays pais paese nazione kraj zeme maa",
};

type Kind = keyof typeof NAMES;
type Parts = Joined["parts"];

const KINDS = new Map(
  Object.entries(NAMES).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind] as const)),
);
const DELIVERY = /^(shipping|shipto|mailing|delivery|home|liefer)/;
const NUMBER_FIRST = /^(street|address|rue|voie)/;
const BRITISH_POSTCODE = /^[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}$/i;

const plain = (name: string): string =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("ß", "ss")
    .replace(/[^a-z\d]/g, "");
const kindOf = (name: string): string | undefined => KINDS.get(plain(name).replace(DELIVERY, ""));

/** In a shop's export, "Shipping Name" is the recipient, and "Name" may be the order's number. */
export const isForDelivery = (name = ""): boolean => DELIVERY.test(plain(name));

interface Sheet {
  columns: string[];
  rows: { cells: string[] }[];
}

/** The columns that exist, each after its separator. */
const run = (...parts: [before: string, column: number][]): Parts =>
  parts.filter(([, column]) => column > 0).map(([before, column]) => ({ before, column }));
const together = (between: string, lines: Parts[]): Parts =>
  lines
    .filter((line) => line.length > 0)
    .flatMap((line, row) => line.map((part, at) => (at ? part : { ...part, before: row ? between : "" })));

export function looksLikeAddresses({ columns }: Pick<Sheet, "columns">): boolean {
  const kinds = columns.map(kindOf);
  return kinds.includes("street") && (kinds.includes("city") || kinds.includes("zip"));
}

/** The columns, counted from 1, for those fields that ask for a person's name, an address or a part of one. */
export function guessColumns(
  { columns, rows }: Sheet,
  fields: { name: string; multiline: boolean }[],
): Map<string, Parts> {
  const kinds = columns.map(kindOf);
  const asked = fields.map(({ name }) => kindOf(name));
  const column = (kind: string): number =>
    kinds.findIndex((one, at) => one === kind && isForDelivery(columns[at]) === asked.includes("street")) +
      1 || kinds.indexOf(kind) + 1;
  /** A column that has a field of its own is no part of another. */
  const spare = (kind: Kind): number => (asked.includes(kind) ? 0 : column(kind));

  const [street, zip, city, state] = [column("street"), spare("zip"), spare("city"), spare("state")];
  const beside =
    kinds[street] === "count" ? street + 1 : street > 2 && kinds[street - 2] === "count" ? street - 1 : 0;
  const number = street && (spare("number") || beside);
  const numberFirst = number === street - 1 || NUMBER_FIRST.test(plain(columns[street - 1] ?? ""));
  const road = numberFirst ? run(["", number], [" ", street]) : run(["", street], [" ", number]);
  const isBritish = rows.slice(0, 5).some(({ cells }) => BRITISH_POSTCODE.test(cells[zip - 1] ?? ""));
  const place = (lineBreak: string): Parts =>
    state || isBritish
      ? run(["", city], [", ", state], [isBritish ? lineBreak : " ", zip])
      : run(["", zip], [" ", city]);

  // Beside a first name, "Name" is the last one, unless that has a column too.
  const last = spare("last") || (column("first") && column("name"));
  const whole = column("name") > 0 && last !== column("name");
  const person = whole
    ? run(["", column("name")])
    : run(["", spare("first")], [" ", spare("infix")], [" ", last]);
  const company = run(["", spare("company")]);

  function partsFor({ name, multiline }: (typeof fields)[number]): Parts {
    const [kind, lineBreak] = [kindOf(name), multiline ? "\n" : ", "];
    if (kind === "name") return together("", [person.length > 0 || !street ? person : company]);
    if (kind === "city") return together("", [column("city") ? run(["", zip], [" ", column("city")]) : []]);
    if (kind !== "street") return kind && kind !== "count" ? run(["", column(kind)]) : [];
    if (!street) return [];
    if (asked.includes("city") || !/^(add?res|anschrift|direccion|indirizzo)\D*$/.test(plain(name)))
      return together("", [road]);
    const lines = [
      person.length > 0 ? company : [],
      road,
      run(["", spare("more")]),
      place(lineBreak),
      run(["", spare("country")]),
    ];
    return together(lineBreak, lines);
  }
  return new Map(
    fields.map((field) => [field.name, partsFor(field)] as const).filter(([, parts]) => parts.length > 0),
  );
}
