package dev.junkfood.ceb.faults;

/** One thing that a client, a command or a subscriber saw. As a line of text, it crosses between processes. */
record Note(Kind kind, String who, String key, String id, String detail) {
    enum Kind {
        /** A command's perform began. The detail is "queued" or "direct". */
        PERFORMING,
        /** A send returned or threw. The detail is the status, then the events' ids. */
        TOLD,
        /** A reader of the log got the event with this id, at the position in the key. */
        READ,
        /** The subscription got the event with this id, at the position in the key. */
        DELIVERED,
        /** Something that is wrong on its face. */
        WRONG
    }

    static Note wrong(String what) {
        return new Note(Kind.WRONG, "", "", "", what.replaceAll("\\s+", " "));
    }

    static Note parse(String line) {
        String[] parts = line.split("\t", -1);
        return new Note(Kind.valueOf(parts[0]), parts[1], parts[2], parts[3], parts[4]);
    }

    String line() {
        return String.join("\t", kind.name(), who, key, id, detail) + "\n";
    }
}
