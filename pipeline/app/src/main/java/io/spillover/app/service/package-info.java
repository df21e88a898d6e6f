/** The running product: embedded broker, HTTP routes, and the clients of a pipeline. */
@NullMarked
package io.spillover.app.service;

import org.jspecify.annotations.NullMarked;
