import type { UserFolder } from './user-folder';

interface MemoryStore {
  data: object;
}

/** What a store on disk would give back. */
function saved(data: object): object {
  try {
    return JSON.parse(JSON.stringify(data)) as object;
  } catch {
    return data;
  }
}

/** The user's context stores, by their names, all in memory. */
export class Contexts {
  readonly settings: { contextStorage: object; functionGlobalContext: object };
  private readonly stores: { store: MemoryStore; isSaved: boolean }[] = [];

  constructor(
    private readonly user: UserFolder,
    load: NodeJS.Require,
  ) {
    const inMemory = load('@node-red/runtime/lib/nodes/context/memory') as () => MemoryStore;
    const named = Object.entries(user.contextStores);
    const storage = (named.length > 0 ? named : [['memory', false] as const]).map(([name, isSaved]) => {
      if (typeof isSaved === 'string') return [name, isSaved] as const;
      const store = inMemory();
      this.stores.push({ store, isSaved });
      return [name, { module: () => store }] as const;
    });
    this.settings = {
      contextStorage: Object.fromEntries<unknown>(storage),
      functionGlobalContext: structuredClone(user.globals),
    };
  }

  restart(): void {
    for (const { store, isSaved } of this.stores) store.data = isSaved ? saved(store.data) : {};
    Object.assign(this.settings.functionGlobalContext, structuredClone(this.user.globals));
  }

  clear(): void {
    for (const { store } of this.stores) store.data = {};
    this.restart();
  }
}
