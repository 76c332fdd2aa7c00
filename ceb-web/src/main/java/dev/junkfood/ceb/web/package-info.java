/** The command endpoint, the audit API, the audit console and webhooks. */
@NullMarked
package dev.junkfood.ceb.web;

import org.jspecify.annotations.NullMarked;
