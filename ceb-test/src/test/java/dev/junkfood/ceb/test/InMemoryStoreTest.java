package dev.junkfood.ceb.test;

import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;

// snippet: store-contract
class InMemoryStoreTest extends StoreContract {
    @Override
    protected Store newStore() {
        return new InMemoryStore();
    }
}
// end snippet
