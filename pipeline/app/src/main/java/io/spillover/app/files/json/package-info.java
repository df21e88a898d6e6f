/** JSON records as cells with dotted names. */
@NullMarked
package io.spillover.app.files.json;

import org.jspecify.annotations.NullMarked;
