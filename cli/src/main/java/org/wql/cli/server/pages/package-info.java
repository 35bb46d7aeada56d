/** What the server offers below {@code /wql}. Neo4j scans this package for resources. */
@NullMarked
package org.wql.cli.server.pages;

import org.jspecify.annotations.NullMarked;
