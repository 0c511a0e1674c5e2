/** The right to be the one instance that does something, such as driving a printer. */
export interface Lease {
  /** False from the moment that it may have passed to another instance. */
  readonly held: boolean;
  release(): Promise<void>;
}

export interface Leases {
  /** Null while another instance has it. */
  take(name: string): Promise<Lease | null>;
  close(): Promise<void>;
}

/** On SQLite the lock on the data folder has already made this the only instance. */
export const ALONE: Leases = {
  take: async () => ({ held: true, release: async () => undefined }),
  close: async () => undefined,
};

/** Holds all of some leases or none, and takes them anew when they have been lost. */
export class Holder {
  #leases = new Map<string, Lease>();

  constructor(private readonly leases: Leases) {}

  get held(): boolean {
    return this.#leases.size > 0 && [...this.#leases.values()].every(({ held }) => held);
  }

  async hold(names: string[]): Promise<boolean> {
    for (const [name, lease] of this.#leases) {
      if (lease.held && names.includes(name)) continue;
      this.#leases.delete(name);
      await lease.release();
    }
    for (const name of names.filter((one) => !this.#leases.has(one))) {
      const lease = await this.leases.take(name);
      if (!lease) return this.hold([]);
      this.#leases.set(name, lease);
    }
    return this.held;
  }
}
