/**
 * Reads that never see half a commit, and the cache that they fill. Neo4j reads at read-committed,
 * so a load is checked against the commits that began and finished around it.
 */
@NullMarked
package org.wql.procedures.cache;

import org.jspecify.annotations.NullMarked;
