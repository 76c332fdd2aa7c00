package dev.junkfood.ceb.mongo;

import java.util.Map;

/** A document of the store's, as a type that the driver can look up {@link DocCodec} by. */
record Doc(Map<String, Object> fields) {}
