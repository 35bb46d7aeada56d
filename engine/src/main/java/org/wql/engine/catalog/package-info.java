/** What the engine needs from the database around it, and how names find what is stored. */
@NullMarked
package org.wql.engine.catalog;

import org.jspecify.annotations.NullMarked;
