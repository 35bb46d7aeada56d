// Queries on examples/chest-pain.ttl that mix WQL with plain Cypher.

// The expected stay and its cost.
CALL wql.query('ESTIMATE time, cost OF "chest pain"') YIELD row
RETURN row.time / 60 AS minutes, row.cost AS cost;

// The most probable path, as a picture.
CALL wql.query('ESTIMATE path, probability OF "chest pain" LIMIT 1') YIELD row, graph
RETURN graph, row.path AS path, row.probability AS probability;

// Every workflow's expected time.
MATCH (w:Wql:Workflow)
CALL wql.query('ESTIMATE time OF $name', {name: w.name}) YIELD row
RETURN w.name AS workflow, row.time / 3600 AS hours
ORDER BY hours DESC;

// The steps that take longer in an average case than their own time, because they are repeated.
CALL wql.query('ESTIMATE uri(node) AS id, time OF "chest pain"') YIELD row
MATCH (s:Wql:State:Simple {uri: row.id})
WHERE row.time > s.time + 1
RETURN s.name AS step, s.time / 60 AS once, row.time / 60 AS perCase
ORDER BY perCase DESC;

// The stay, for several durations of the troponin test.
UNWIND [45, 30, 15] AS minutes
CALL wql.query('ESTIMATE time OF "chest pain" WHERE { time(Troponin) = $t }', {t: minutes * 60}) YIELD row
RETURN minutes AS test, row.time / 60 AS stay;

// Case files from a list, such as one that LOAD CSV gives.
UNWIND [{id: 'P1', troponin: 9}, {id: 'P2', troponin: 140}] AS patient
CALL wql.run('CREATE RECORD $id OF "chest pain" { troponin = $troponin }', patient) YIELD row
RETURN count(*) AS created;

// An estimate for each patient whose case file Cypher finds.
MATCH (r:Wql:Record)-[:OF]->(:Wql:Workflow {name: 'chest pain'})
WHERE r.var_troponin IS NOT NULL
CALL wql.query('ESTIMATE time OF "chest pain" USING RECORD $id', {id: r.name}) YIELD row
RETURN r.name AS patient, row.time / 60 AS minutes
ORDER BY patient;
