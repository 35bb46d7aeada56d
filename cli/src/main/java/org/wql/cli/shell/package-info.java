/** The interactive shell: line editing, history and completion. */
@NullMarked
package org.wql.cli.shell;

import org.jspecify.annotations.NullMarked;
