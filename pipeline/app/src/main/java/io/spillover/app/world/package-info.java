/** Made-up data from known parameters. */
@NullMarked
package io.spillover.app.world;

import org.jspecify.annotations.NullMarked;
