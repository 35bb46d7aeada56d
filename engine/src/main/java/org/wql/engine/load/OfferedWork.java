package org.wql.engine.load;

import org.wql.engine.model.Need;

/**
 * The work that one state brings, for the cases of one stream.
 *
 * @param busyUnits for each alternative, how many such steps would be at work on average if it took
 *     them all
 * @param assured the share of that which is sure to come, whatever the waiting
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OfferedWork(Need need, double[] busyUnits, double assured) {}
