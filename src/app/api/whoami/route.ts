// Gateways ask this on every request, and Next finds a fixed path much sooner than the catch-all beside it.
export { GET, OPTIONS } from "../[...path]/route";
