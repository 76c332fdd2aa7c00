/** The shop's routes and its page. */
@NullMarked
package dev.junkfood.shop.web;

import org.jspecify.annotations.NullMarked;
