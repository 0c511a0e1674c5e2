import { decodeJwt } from "jose";
import { ISSUER } from "./tokens";

/** Whether it is a JWT that names another issuer. What cannot be read may be a damaged token of the hub's own. */
export function isForeignToken(text: string): boolean {
  try {
    return (decodeJwt(text).iss ?? ISSUER) !== ISSUER;
  } catch {
    return false;
  }
}
