import { Machine, type MachineSetup } from "../../emulation/machine";
import { modelIn } from "../../model";
import { isInked, pictureOf, type Rows } from "../../rows";
import { frameOf } from "../encode";
import { DYMO_MODELS, type DymoMedium, type DymoModel } from "../models";
import { BLOCK, LabelBit, Roll, State, TAG, TapeBit } from "../protocol";
import { type Order, StreamReader } from "./reader";

/** What the tag of a roll that never ends starts at. */
const FULL_ROLL = 9_999;

/** A LabelWriter or LabelManager. It prints as it reads, and throws away what it cannot print. */
export class DymoEmulator extends Machine<DymoMedium> {
  /** The part number on the roll's tag, if not its medium's. Null: it has no tag. */
  tag: string | null | undefined;
  jammed = false;
  /** Another program holds a 550's lock. */
  isLocked = false;

  #reader: StreamReader;
  #moving: Promise<unknown> | undefined;
  /** A label has moved since it was last asked. On a real one that outlasts the first question. */
  #hasMoved = false;
  #job = { id: 0, labels: 0 };
  #printedAtLoad = 0;

  constructor(
    setup: MachineSetup,
    override readonly model: DymoModel = modelIn(DYMO_MODELS, setup.model),
  ) {
    super(model, setup);
    this.#reader = new StreamReader(model);
  }

  get hasPages(): boolean {
    return this.#moving !== undefined;
  }

  override load(mediumId: string | null, labels?: number): void {
    [this.tag, this.#printedAtLoad] = [undefined, this.pagesPrinted];
    super.load(mediumId, labels);
  }

  removeTag(): void {
    this.tag = null;
  }

  override hangUp(): void {
    void Promise.resolve(this.#moving).then(() =>
      [...this.#reader.endTape()].forEach((order) => this.#obey(order)),
    );
    if (this.model.protocol === "lw550") this.#reader = new StreamReader(this.model);
  }

  protected forget(): void {
    [this.#reader, this.#job, this.jammed] = [new StreamReader(this.model), { id: 0, labels: 0 }, false];
    this.isLocked = false;
  }

  protected *take(bytes: Uint8Array): Iterable<Promise<unknown> | undefined> {
    for (const order of this.#reader.push(bytes)) {
      if (order.name === "label") {
        this.emit("page");
        yield this.#moving;
      }
      this.#obey(order);
    }
  }

  #obey(order: Order): void {
    if (order.name === "label") this.#begin(order.rows);
    else if (order.name === "refused") this.emit("refused", order.reason);
    else if (order.name === "startJob") this.#job = { id: order.id, labels: 0 };
    else if (order.name === "endJob") this.#job = { id: 0, labels: 0 };
    else if (order.name === "readTag") this.say(this.#tagBlock());
    else this.say(this.model.protocol === "lw550" ? this.#block() : Uint8Array.of(this.#byte()));
  }

  #begin(rows: Rows): void {
    const { medium, model } = this;
    this.#job.labels++;
    if (!medium) this.ranOut = true;
    if (!medium || this.#roll() !== Roll.fine) return;
    if (model.protocol === "lw550" && this.#job.id === 0)
      return void this.emit("refused", "A label outside a job");
    if (rows.length > medium.maxLines) return void this.emit("refused", `Too many lines for ${medium.name}`);
    const { left, lines = rows.length } = frameOf(model, medium);
    this.#hasMoved = true;
    this.#moving = this.print((roll) =>
      pictureOf(roll, lines, (line, dot) => isInked(rows[line], left + dot)),
    ).finally(() => (this.#moving = undefined));
  }

  /** Only a tag tells that a roll is used up before the printer has tried. */
  #roll(): number {
    const { readsTag } = this.model;
    if (this.coverOpen) return Roll.open;
    if (!this.medium) return Roll.none;
    if (readsTag && this.tag === null) return Roll.foreign;
    if (this.ranOut || (readsTag && this.labelsLeft === 0)) return Roll.empty;
    return this.jammed ? Roll.jam : Roll.fine;
  }

  #byte(): number {
    const isMoving = this.hasPages || this.#hasMoved;
    this.#hasMoved = false;
    if (this.model.protocol === "d1") {
      const cassette = this.medium && !this.ranOut ? TapeBit.cassette : 0;
      return cassette | (isMoving ? TapeBit.busy : 0) | (this.jammed ? TapeBit.cutterJam : 0);
    }
    if (this.ranOut || this.jammed)
      return LabelBit.ready | LabelBit.error | (this.ranOut ? LabelBit.noPaper : LabelBit.jam);
    const isAtTop = !isMoving && !this.#reader.isSpoilt && this.medium?.feedLines !== null;
    return LabelBit.ready | (isAtTop ? LabelBit.topOfForm : 0);
  }

  #block(): Buffer {
    const block = Buffer.alloc(BLOCK.bytes);
    const own = this.#job.id || this.hasPages ? State.printing : State.idle;
    block[BLOCK.state] = this.isLocked ? State.notOurs : own;
    block.writeUInt32LE(this.#job.id, BLOCK.jobId);
    block.writeUInt16LE(this.#job.labels & 0xffff, BLOCK.labelIndex);
    block[BLOCK.roll] = this.#roll();
    if (this.model.readsTag && this.medium && this.tag !== null) {
      const endless = FULL_ROLL - ((this.pagesPrinted - this.#printedAtLoad) % FULL_ROLL);
      block.write(this.tag ?? this.medium.parts[0] ?? "", BLOCK.part, BLOCK.partEnd - BLOCK.part);
      block.writeUInt16LE(this.labelsLeft > 0xffff ? endless : this.labelsLeft, BLOCK.labelsLeft);
    }
    return block;
  }

  #tagBlock(): Buffer {
    const block = Buffer.alloc(TAG.bytes + 1);
    block.writeUInt16LE(TAG.magic);
    block.writeUInt16LE(Math.round(10 * (this.medium?.lengthMm ?? 0)), TAG.length);
    block.writeUInt16LE(Math.round(10 * (this.medium?.widthMm ?? 0)), TAG.width);
    return block;
  }
}
