/** The values of a study file, each with the line that an error message names. */
@NullMarked
package io.spillover.study.yaml;

import org.jspecify.annotations.NullMarked;
