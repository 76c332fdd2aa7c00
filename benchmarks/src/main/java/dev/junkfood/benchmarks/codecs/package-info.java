/** The codecs beside Guava, commons-codec, the JDK and java-otp. */
@NullMarked
package dev.junkfood.benchmarks.codecs;

import org.jspecify.annotations.NullMarked;
