/** Real MongoDB servers on loopback, for this project's tests and benchmarks. They need a POSIX shell. */
@NullMarked
package dev.junkfood.testservers;

import org.jspecify.annotations.NullMarked;
