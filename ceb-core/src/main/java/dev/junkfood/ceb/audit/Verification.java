package dev.junkfood.ceb.audit;

import java.util.List;

/**
 * The result of verifying a log or an export.
 *
 * @param records how many commands and events the ledger lists
 * @param head the last page's number and hash. Keep it outside the database: a later verification that is given it
 *     detects a log that was cut off or rebuilt
 * @param problems the findings, up to the first 10,000
 * @param problemCount how many findings there were in all
 * @param erasedRecords how many of the records have had something erased
 * @param erasedValues how many values were erased from them; a record's whole data counts as one
 */
public record Verification(
        long records, String head, List<Problem> problems, long problemCount, long erasedRecords, long erasedValues) {
    /** Makes the result for a log from which nothing was erased. */
    public Verification(long records, String head, List<Problem> problems, long problemCount) {
        this(records, head, problems, problemCount, 0, 0);
    }

    /** Returns whether nothing was found. */
    public boolean ok() {
        return problemCount == 0;
    }
}
