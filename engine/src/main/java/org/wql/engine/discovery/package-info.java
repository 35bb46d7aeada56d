/** Builds a workflow with parallel regions, resources and arrivals from a log, and checks it. */
@NullMarked
package org.wql.engine.discovery;

import org.jspecify.annotations.NullMarked;
