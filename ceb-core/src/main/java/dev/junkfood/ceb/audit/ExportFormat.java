package dev.junkfood.ceb.audit;

/** The forms in which the log can be exported. Both are UTF-8. */
public enum ExportFormat {
    /** One JSON document a line: each page, then its records. It can be verified with no database. */
    JSONL,
    /** One row a record, for a spreadsheet. */
    CSV
}
