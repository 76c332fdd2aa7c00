/** The processes and the network that the benchmarks run against. */
@NullMarked
package dev.junkfood.benchmarks.server;

import org.jspecify.annotations.NullMarked;
