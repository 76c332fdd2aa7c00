/** What an erasure costs as the log grows. */
@NullMarked
package dev.junkfood.benchmarks.erasure;

import org.jspecify.annotations.NullMarked;
