/** The demo's simulated world. */
@NullMarked
package io.spillover.app.demo;

import org.jspecify.annotations.NullMarked;
