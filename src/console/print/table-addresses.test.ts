import { expect, it } from "vitest";
import { joinCells } from "@/label/table/joining";
import { guessColumns, looksLikeAddresses } from "./table-addresses";

const ADDRESS = [{ name: "name" }, { name: "address", multiline: true }];

function guess(header, row, fields = ADDRESS) {
  const cells = row.split(";");
  const guessed = guessColumns({ columns: header.split(";"), rows: [{ cells }] }, fields);
  return [...guessed.values()]
    .map((parts) => joinCells({ parts, after: "" }, (at) => cells[at - 1]))
    .join("|");
}

// prettier-ignore
it.each([
  ["First name;Last name;Street;ZIP;City", "A;B;Elm 1;123;Ulm", "A B|Elm 1\n123 Ulm"],
  ["city;zip_code;LastName;id;street;firstName", "Ulm;123;B;7;Elm 1;A", "A B|Elm 1\n123 Ulm"],
  ["Nr;Name;Vorname;Straße;Hausnr.;PLZ;Ort", "7;B;A;Weg;1;123;Ulm", "A B|Weg 1\n123 Ulm"],
  ["Nom;Prénom;N°;Rue;Code postal;Ville;Pays", "B;A;1;rue X;750;Paris;France", "A B|1 rue X\n750 Paris\nFrance"],
  ["Nombre;Apellidos;Dirección;C.P.;Población", "A;B;Calle 1;280;Madrid", "A B|Calle 1\n280 Madrid"],
  ["Voornaam;Tussenvoegsel;Achternaam;Straat;Nr;Postcode;Plaats", "A;van;B;Weg;1;1234 AB;Ede", "A van B|Weg 1\n1234 AB Ede"],
  ["Imię;Nazwisko;Ulica;Kod pocztowy;Miejscowość", "A;B;Polna 1;00-1;Ełk", "A B|Polna 1\n00-1 Ełk"],
  ["Shipping Name;Company;Address 1;Address 2;City;State;Zip", "A B;Co;1 Elm;;Reno;NV;895", "A B|Co\n1 Elm\nReno, NV 895"],
  ["Name;Billing Name;Street;City;Shipping Name;Shipping Street;Shipping Zip;Shipping City", "#1;C;Oak 2;Bonn;A B;Elm 1;123;Ulm", "A B|Elm 1\n123 Ulm"],
  ["Company;Address;Town;Postcode", "Co;1 Elm;Bath;BA1 2AB", "Co|1 Elm\nBath\nBA1 2AB"],
])("%s makes a name and an address", (header, row, label) => {
  expect(looksLikeAddresses({ columns: header.split(";") })).toBe(true);
  expect(guess(header, row)).toBe(label);
});

it("leaves to a field what it asks for by itself", () => {
  const fields = ["name", "address", "zip", "city"].map((name) => ({ name }));
  expect(guess("Vorname;Nachname;Strasse;PLZ;Ort", "A;B;Weg 1;123;Ulm", fields)).toBe("A B|Weg 1|123|Ulm");
});

it("sees no addresses in a stock list", () => {
  expect(looksLikeAddresses({ columns: ["Name", "Address", "State", "No"] })).toBe(false);
  expect(guess("Item;Shelf", "Saw;3")).toBe("");
});
