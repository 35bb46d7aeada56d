/** A real Neo4j server with WQL, n10s, Bolt and the Browser. */
@NullMarked
package org.wql.cli.server;

import org.jspecify.annotations.NullMarked;
