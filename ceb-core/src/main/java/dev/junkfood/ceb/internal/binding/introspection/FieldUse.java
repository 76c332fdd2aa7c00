package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.UnusableClass;

/** The field that a type is used by: what an error names, and the annotations that apply to its values. */
record FieldUse(Class<?> owner, String name, Annotations annotations) {
    IllegalArgumentException error(String problem) {
        return UnusableClass.error(owner, name, problem);
    }

    IllegalArgumentException unsupported(String annotation) {
        return SupportedAnnotations.unsupported(owner, name, annotation);
    }

    /** Returns this field for a part of its value that its annotations do not reach, such as a map's keys. */
    FieldUse withoutAnnotations() {
        return new FieldUse(owner, name, new Annotations());
    }
}
