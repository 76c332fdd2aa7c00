package dev.junkfood.ceb.test;

import dev.junkfood.ceb.store.Store;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Timeout;

/**
 * The JUnit suite that every {@link Store} must pass: its operations one by one, then the bus's guarantees on top of it,
 * with the races between nodes forced. Extend it in a test class, and return a new store for each test.
 */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class StoreContract {
    /** For subclasses. */
    protected StoreContract() {}

    /** Returns an empty store that no other test uses. */
    protected abstract Store newStore();

    @Nested
    class Operations extends OperationsContract {
        Operations() {
            super(newStore());
        }
    }

    @Nested
    class Sending extends SendingContract {
        Sending() {
            super(newStore());
        }
    }

    @Nested
    class Faults extends FaultsContract {
        Faults() {
            super(newStore());
        }
    }

    @Nested
    class Outages extends OutagesContract {
        Outages() {
            super(newStore());
        }
    }

    @Nested
    class Order extends OrderContract {
        Order() {
            super(newStore());
        }
    }

    @Nested
    class Subjects extends SubjectsContract {
        Subjects() {
            super(newStore());
        }
    }

    @Nested
    class SeveralSubjects extends SeveralSubjectsContract {
        SeveralSubjects() {
            super(newStore());
        }
    }

    @Nested
    class Scheduling extends SchedulingContract {
        Scheduling() {
            super(newStore());
        }
    }

    @Nested
    class Erasures extends ErasureContract {
        Erasures() {
            super(newStore());
        }
    }

    @Nested
    class Queue extends QueueContract {
        Queue() {
            super(newStore());
        }
    }

    @Nested
    class Subscriptions extends SubscriptionsContract {
        Subscriptions() {
            super(newStore());
        }
    }

    @Nested
    class Deploys extends DeploysContract {
        Deploys() {
            super(newStore());
        }
    }

    @Nested
    class Keys extends KeysContract {
        Keys() {
            super(newStore());
        }
    }

    @Nested
    class StuckWork extends StuckWorkContract {
        StuckWork() {
            super(newStore());
        }
    }

    @Nested
    class Reruns extends RerunsContract {
        Reruns() {
            super(newStore());
        }
    }

    @Nested
    class RoundTrips extends RoundTripContract {
        RoundTrips() {
            super(newStore());
        }
    }

    @Nested
    class Audit extends AuditContract {
        Audit() {
            super(newStore());
        }
    }
}
