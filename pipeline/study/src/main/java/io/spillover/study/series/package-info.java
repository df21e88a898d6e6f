/** How a study defines a series: its shape, its files and columns, its recodings and its units. */
@NullMarked
package io.spillover.study.series;

import org.jspecify.annotations.NullMarked;
