// Gateways ask this on every request, and Next finds a fixed path much sooner than the catch-all beside it.
export { DELETE, GET, OPTIONS, PATCH, POST, PUT } from "../[...path]/route";
