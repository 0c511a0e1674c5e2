import { MODEL_OPERATIONS } from "./models";
import type { Operation } from "./operation";
import { QUERY_OPERATIONS } from "./queries";
import { READ_OPERATIONS } from "./read";
import { STORE_OPERATIONS } from "./stores";
import { WRITE_OPERATION } from "./write";

export const OPERATIONS: Operation[] = [
  ...STORE_OPERATIONS,
  ...MODEL_OPERATIONS,
  WRITE_OPERATION,
  ...READ_OPERATIONS,
  ...QUERY_OPERATIONS,
];
