package dev.junkfood.ceb.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out that this node's signing keys are not the ones that the store is signed with. Such a node is refused at
 * start-up, or else stops itself, so that it never takes another node's commit for a forgery. docs/storage.md gives the format.
 */
public final class KeyCheck {
    private static final Logger LOG = LoggerFactory.getLogger(KeyCheck.class);
    private static final String PREFIX = "signing_key/";
    private static final byte[] CHECKED_TEXT = "junkfood key check".getBytes(UTF_8);
    private static final int PAGES = 8;

    private final Store store;
    private final Signer signer;
    private final Runnable onStop;
    private volatile @Nullable String stopReason;

    public KeyCheck(Store store, Signer signer, Runnable onStop) {
        this.store = store;
        this.signer = signer;
        this.onStop = onStop;
    }

    /**
     * Checks the keys against the store, and records which key signs under this node's id.
     *
     * @throws IllegalStateException if a key is missing or has other bytes
     */
    public void checkAtStart() {
        Optional<Map<String, Object>> last = store.ledger().lastPageAbove(0);
        last.ifPresent(Page::refuseNewerFormat);
        Set<String> inUse = new TreeSet<>();
        last.map(page -> page.get("key_id")).ifPresent(id -> inUse.add(id.toString()));
        for (PendingRow.State state : EnumSet.complementOf(EnumSet.of(PendingRow.State.SET_ASIDE))) {
            store.pending().list(state, 0, 1).stream()
                    .flatMap(row -> Signer.keyIdOf(row).stream())
                    .filter(id -> recorded(id).isPresent())
                    .forEach(inUse::add);
        }
        SigningKeys keys = signer.keys();
        for (String id : inUse) {
            refuse(own(id).isPresent() ? mismatch(id) : Optional.of(missing(id)));
        }
        if (keys != null) {
            last.ifPresent(page -> refuse(wrongForPages(page)));
            String id = keys.currentId();
            if (recorded(id).isEmpty()) {
                refuse(last.isEmpty() ? wrongForRows(id) : Optional.empty());
                store.metadata()
                        .ifPresent(metadata -> metadata.insert(Fields.withId(PREFIX + id)
                                .put("revision", 1L)
                                .put("check", own(id).orElseThrow())
                                .build()));
            }

            refuse(mismatch(id));
        }
    }

    /** Returns why this node has stopped, if it has. */
    public Optional<String> stopReason() {
        return Optional.ofNullable(stopReason);
    }

    /**
     * Checks that this node has not stopped.
     *
     * @throws IllegalStateException if it has
     */
    public void checkRunning() {
        refuse(stopReason());
    }

    /**
     * Is told of a signature that does not verify here. If no node has recorded its key, or this node has that very key,
     * the signature is a forgery, and this returns.
     *
     * @throws IllegalStateException if the fault is this node's, which then stops
     */
    void stopIfOwnFault(String keyId) {
        if (recorded(keyId).isPresent()) {
            (own(keyId).isEmpty() ? Optional.of(missing(keyId)) : mismatch(keyId)).ifPresent(this::stop);
        }
    }

    /** As {@link #stopIfOwnFault}, for a page. A page under a key that is not here cannot be told from an honest one. */
    void checkForeignPage(Map<String, Object> page) {
        if (page.get("key_id") instanceof String id
                && !signer.hash(page).equals(Optional.ofNullable(page.get("hash")))) {
            if (own(id).isEmpty()) {
                stop(missing(id));
            }
            stopIfOwnFault(id);
        }
    }

    private void stop(String cause) {
        if (stopReason == null) {
            stopReason = "This bus has stopped, so that it harms no other node. " + cause;
            LOG.error("{}", stopReason);
            onStop.run();
        }
        checkRunning();
    }

    /** One page that does not verify may be damaged, but a wrong key fails on them all. */
    private Optional<String> wrongForPages(Map<String, Object> last) {
        if (!(last.get("key_id") instanceof String id) || recorded(id).isPresent()) {
            return Optional.empty();
        }
        boolean anyVerifies = Stream.concat(
                        Stream.of(last), store.ledger().pagesFrom(Page.number(last) - PAGES, PAGES).stream())
                .anyMatch(page -> id.equals(page.get("key_id"))
                        && signer.hash(page).equals(Optional.ofNullable(page.get("hash"))));
        return anyVerifies ? Optional.empty() : Optional.of(otherBytes(id));
    }

    /** Before the first page, only the pending rows can show which key is in use. */
    private Optional<String> wrongForRows(String id) {
        List<PendingRow> signed = Stream.of(PendingRow.State.FINISHED, PendingRow.State.QUEUED, PendingRow.State.DEAD)
                .flatMap(state -> store.pending().list(state, 0, PAGES, ReadLimit.BYTES).stream())
                .filter(row -> Signer.keyIdOf(row).equals(Optional.of(id)))
                .toList();
        return (signed.isEmpty() || signed.stream().anyMatch(signer::accepts))
                ? Optional.empty()
                : Optional.of(otherBytes(id));
    }

    private Optional<String> mismatch(String id) {
        return recorded(id).filter(check -> !own(id).equals(Optional.of(check))).map(check -> otherBytes(id));
    }

    private Optional<String> recorded(String id) {
        return store.metadata()
                .flatMap(metadata -> metadata.find(PREFIX + id))
                .map(key -> Documents.text(key, "check"));
    }

    private Optional<String> own(String id) {
        return Optional.ofNullable(signer.keys()).flatMap(keys -> keys.sign(id, CHECKED_TEXT));
    }

    private String missing(String id) {
        return "The ledger is signed with the key \"" + id + "\", and this bus "
                + (signer.keys() == null ? "has none" : "does not have it")
                + ". Give it the keys with Bus.builder(...).signingKeys(...), and start it again.";
    }

    private static String otherBytes(String id) {
        return "The signing key \"" + id
                + "\" has other bytes here than the key that signs this store under that id. Give this bus the"
                + " same key as the other nodes. If the key is meant to be a new one, give it a new id.";
    }

    private static void refuse(Optional<String> cause) {
        if (cause.isPresent()) {
            throw new IllegalStateException(cause.get());
        }
    }
}
