package dev.junkfood.mongo.embedded.internal.bson;

/** A command or one of its writes is refused, with MongoDB's code for the reason. It is an answer, and is not logged. */
public final class CommandError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Code {
        InternalError(1),
        BadValue(2),
        FailedToParse(9),
        TypeMismatch(14),
        InvalidLength(16),
        InvalidBSON(22),
        NamespaceNotFound(26),
        IndexNotFound(27),
        ConflictingUpdateOperators(40),
        CursorNotFound(43),
        NamespaceExists(48),
        DollarPrefixedFieldName(52),
        InvalidIdField(53),
        EmptyFieldName(56),
        CommandNotFound(59),
        ImmutableField(66),
        CannotCreateIndex(67),
        InvalidOptions(72),
        InvalidNamespace(73),
        IndexOptionsConflict(85),
        IndexKeySpecsConflict(86),
        CommandNotSupported(115),
        CannotIndexParallelArrays(171),
        BSONObjectTooLarge(10334),
        DuplicateKey(11000),
        OutOfDiskSpace(14031);

        private final int number;

        Code(int number) {
            this.number = number;
        }

        public CommandError error(String message) {
            return new CommandError(number, name(), message);
        }
    }

    private final int code;
    private final String codeName;

    public CommandError(int code, String codeName, String message) {
        super(message, null, false, false);
        this.code = code;
        this.codeName = codeName;
    }

    /** Makes one of the errors that MongoDB knows only by a number. */
    public static CommandError numbered(int code, String message) {
        return new CommandError(code, "Location" + code, message);
    }

    public static CommandError unsupported(String feature) {
        return Code.CommandNotSupported.error(
                "The embedded server does not support " + feature + ". Use a MongoDB server for that.");
    }

    public BsonWriter describe(BsonWriter out) {
        return out.put("errmsg", String.valueOf(getMessage())).put("code", code).put("codeName", codeName);
    }
}
