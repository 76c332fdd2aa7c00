/** The operators' command line. It reads a store or an export, and needs none of the application's classes. */
@NullMarked
package dev.junkfood.ceb.cli;

import org.jspecify.annotations.NullMarked;
