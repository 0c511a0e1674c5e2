import type { BrotherMedium, BrotherModel } from "../models";
import {
  ErrorBit,
  Notification,
  Phase,
  RollColours,
  STATUS_BYTES,
  STATUS_HEADER,
  StatusAt,
  StatusType,
} from "../protocol";
import { mediaTypeOf } from "./page-rules";

const WHITE_TAPE = 0x01;
const BLACK_INK = 0x08;

/** The state of an emulated printer that its status block tells. */
export class Condition {
  medium: BrotherMedium | null = null;
  /** What the cassette says of itself, if not the usual for its medium. */
  mediaType: number | undefined;
  coverOpen = false;
  cooling = false;
  phase: number = Phase.ready;
  /** The roll ended or the cutter jammed. A person has to clear it. */
  mechanicalErrors = 0;
  /** A page was refused. */
  refusal: { errors: number; colour: number } | null = null;

  constructor(private readonly model: BrotherModel) {}

  get inError(): boolean {
    return this.coverOpen || this.mechanicalErrors !== 0 || this.refusal !== null;
  }

  block(type: number = this.inError ? StatusType.error : StatusType.reply): Buffer {
    const block = Buffer.alloc(STATUS_BYTES);
    block.set(STATUS_HEADER);
    block.writeUInt16BE(this.model.statusCode, StatusAt.model);
    const cover = this.coverOpen ? ErrorBit.coverOpen : 0;
    block.writeUInt16BE(cover | this.mechanicalErrors | (this.refusal?.errors ?? 0), StatusAt.errors);
    block[StatusAt.type] = type;
    block[StatusAt.phase] = this.phase;
    block[StatusAt.notification] = this.cooling ? Notification.coolingBegan : 0;
    block[StatusAt.colourRefusal] = this.refusal?.colour ?? 0;
    const medium = this.coverOpen ? null : this.medium;
    if (medium) {
      const rollColours = medium.twoColour ? RollColours.blackAndRed : RollColours.black;
      block[StatusAt.width] = medium.widthCode;
      block[StatusAt.length] = medium.lengthCode;
      block[StatusAt.mediaType] = this.mediaType ?? mediaTypeOf(medium);
      block[StatusAt.tapeColour] = medium.kind === "roll" ? 0 : WHITE_TAPE;
      block[StatusAt.inkColour] = medium.kind === "roll" ? rollColours : BLACK_INK;
    }
    return block;
  }
}
