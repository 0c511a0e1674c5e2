import { restShim } from "@/server/api/rest/rest";

export {
  restShim as DELETE,
  restShim as GET,
  restShim as OPTIONS,
  restShim as PATCH,
  restShim as POST,
  restShim as PUT,
};
