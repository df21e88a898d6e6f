/** Reads a study file, and refuses any mistake with its line and a remedy. */
@NullMarked
package io.spillover.study.reader;

import org.jspecify.annotations.NullMarked;
