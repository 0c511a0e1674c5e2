import { fgaHandler } from "@/server/api/openfga/handler";

export {
  fgaHandler as DELETE,
  fgaHandler as GET,
  fgaHandler as PATCH,
  fgaHandler as POST,
  fgaHandler as PUT,
};
