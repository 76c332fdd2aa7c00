/** Documents as plain maps: building, sizing, JSON and the canonical form. */
@NullMarked
package dev.junkfood.ceb.internal.document;

import org.jspecify.annotations.NullMarked;
