/** Drafts a study from tables and a map, and checks the draft against them. */
@NullMarked
package io.spillover.app.files.draft;

import org.jspecify.annotations.NullMarked;
