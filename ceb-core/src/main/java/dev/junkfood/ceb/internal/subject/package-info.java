/** Subjects: taking turns on one, and reading its history. */
@NullMarked
package dev.junkfood.ceb.internal.subject;

import org.jspecify.annotations.NullMarked;
