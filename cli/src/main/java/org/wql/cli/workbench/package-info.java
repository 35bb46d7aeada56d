/** The workbench: its files, and the routes through which its page runs WQL. */
@NullMarked
package org.wql.cli.workbench;

import org.jspecify.annotations.NullMarked;
