/** The bus beside Axon, PipelinR and the bare driver. */
@NullMarked
package dev.junkfood.benchmarks.bus;

import org.jspecify.annotations.NullMarked;
