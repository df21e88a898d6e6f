/** Describes a table's columns without a study, for drafting one. */
@NullMarked
package io.spillover.app.files.profile;

import org.jspecify.annotations.NullMarked;
