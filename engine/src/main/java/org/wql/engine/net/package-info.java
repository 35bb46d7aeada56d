/** A workflow as a net of nodes and arcs, and the rules by which tokens move on it. */
@NullMarked
package org.wql.engine.net;

import org.jspecify.annotations.NullMarked;
