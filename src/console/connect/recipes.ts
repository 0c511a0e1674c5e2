export interface Connection {
  hub: string;
  key: string;
  printer: string;
}

export interface Recipe {
  name: string;
  does: string;
  kind: "secret" | "publishable";
  /** Above the usual limit, for an app that sends a request for each label. */
  printsPerMinute?: number;
  steps(connection: Connection): Record<string, string>;
}

const mcpSettings = (server: object): string =>
  JSON.stringify({ mcpServers: { "label-hub": server } }, null, 2);

export const RECIPES: Recipe[] = [
  {
    name: "Grocy",
    does: "Labels for products, batteries, chores and recipes, with their Grocycode.",
    kind: "publishable",
    printsPerMinute: 300,
    steps: ({ hub, key, printer }) => ({
      "In Grocy's data/config.php, replace the lines of these three settings (only the first line of each counts)":
        [
          "Setting('FEATURE_FLAG_LABEL_PRINTER', true);",
          `Setting('LABEL_PRINTER_WEBHOOK', '${hub}/api/webhook/grocy?api_key=${key}');`,
          `Setting('LABEL_PRINTER_PARAMS', ['printer' => '${printer}']);`,
        ].join("\n"),
    }),
  },
  {
    name: "Homebox",
    does: "The labels that Homebox draws for items and locations.",
    kind: "secret",
    steps: ({ hub, key, printer }) => ({
      "In Homebox's environment": `HBOX_LABEL_MAKER_PRINT_COMMAND=wget -q -O /dev/null --header=X-Label-Hub-Key:${key} --post-file={{.FileName}} ${hub}/api/print/image?printer=${printer}`,
    }),
  },
  {
    name: "Home Assistant",
    does: "An action that prints any text, for automations and dashboards.",
    kind: "secret",
    steps: ({ hub, key, printer }) => ({
      "In secrets.yaml": `label_hub_key: ${key}`,
      "In configuration.yaml": [
        "rest_command:",
        "  print_label:",
        `    url: ${hub}/api/print`,
        "    method: post",
        "    content_type: application/json",
        "    headers:",
        "      X-Label-Hub-Key: !secret label_hub_key",
        `    payload: '{"printer": "${printer}", "template_id": "text", "data": {"text": {{ text | tojson }} } }'`,
      ].join("\n"),
    }),
  },
  {
    name: "Command line",
    does: "The label-hub command, on any machine.",
    kind: "secret",
    steps: ({ hub, key, printer }) => ({
      "In your shell": `export PRINTER_HUB_URL=${hub}\nexport PRINTER_HUB_KEY=${key}\nlabel-hub print --printer ${printer} Basil`,
    }),
  },
  {
    name: "TypeScript",
    does: "A typed client for your own programs.",
    kind: "secret",
    steps: ({ hub, key, printer }) => ({
      "In the program's folder":
        "npm install /path/to/label-hub-*.tgz  # made by npm pack in the hub's checkout",
      "In the program's environment": `PRINTER_HUB_KEY=${key}`,
      "In the program": [
        'import { createClient } from "label-hub/client";',
        "",
        `const hub = createClient({ url: "${hub}", key: process.env.PRINTER_HUB_KEY ?? "" });`,
        `await hub.labels.print.mutate({ printer: "${printer}", template_id: "text", data: { text: "Basil" } });`,
      ].join("\n"),
    }),
  },
  {
    name: "AI agent",
    does: "Any MCP client can look at printers, preview and print.",
    kind: "secret",
    steps: ({ hub, key }) => ({
      "In the client's MCP settings": mcpSettings({
        type: "http",
        url: `${hub}/api/mcp`,
        headers: { Authorization: `Bearer ${key}` },
      }),
      "Or, if it takes only stdio, as Claude Desktop does (needs label-hub installed)": mcpSettings({
        command: "label-hub",
        args: ["mcp"],
        env: { PRINTER_HUB_URL: hub, PRINTER_HUB_KEY: key },
      }),
    }),
  },
];
