/** Programs that make the bundled data and the forecaster's prior from a user's files. */
@NullMarked
package io.spillover.tools;

import org.jspecify.annotations.NullMarked;
