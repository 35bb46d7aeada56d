// No rule is left-recursive: a chain of operators is a loop, so only brackets deepen the stack.
grammar Wql;

options { caseInsensitive = true; }

@lexer::members {
/** Off in a transition's guard, where {@code a--1} is a subtraction. */
public boolean lineComments = true;
}

@parser::members {
/** Whether a parameter after NEEDS is a count, and not a name that the next fact follows. */
private boolean startsCount() {
    int next = _input.LA(2);
    return _input.LA(1) != PARAMETER
        || (_input.LA(3) != NEEDS && next != RESOURCE && next != ARRIVALS && next != TIMEZONE);
}
}

// What stands between two semicolons.
statements: statement* EOF;

guard: (('${' | '#{') expression '}' | '[' expression ']' | '='? expression) EOF;

statement
    : CONTEXT (URI | PARAMETER)                                     # context
    | EXPLAIN? ESTIMATE columns OF ref clause*                      # estimate
    | MEASURE columns OF ref clause*                                # measurement
    | SENSITIVITY expression OF ref clause*                         # sensitivity
    | FIND DISTINCT? columns (IN ref (',' ref)*)? MATCH pattern
        (ORDER BY sortKey (',' sortKey)*)? (LIMIT quantity)?
        (OPTIONS settings)?                                         # find
    | SIZE RESOURCE name (',' name)* OF ref clause*                 # sizing
    | SIMULATE quantity CASES OF ref clause*                        # simulation
    | DISCOVER target=ref FROM source=ref clause*                   # discover
    | SHOW WORKLIST OF workflow=ref (FOR ROLE role=ref)?            # worklist
    | recordEdit                                                    # editRecord
    | workflowEdit                                                  # editWorkflow
    | inspection                                                    # inspect
    ;

// Queries

columns: column (',' column)*;
column: expression (AS name)?;

clause
    : FROM ref                                                      # from
    | TO ref (',' ref)*                                             # to
    | GIVEN REACHED                                                 # givenReached
    | USING RECORD name                                             # usingRecord
    | USING RECORDS WHERE expression                                # usingFilter
    | USING RECORDS name (',' name)*                                # usingRecords
    | USING ALL RECORDS                                             # usingAll
    | USING OPEN RECORDS (WHERE expression)?                        # usingOpen
    | AS OF (STRING | PARAMETER)                                    # asOf
    | LEARN PROBABILITIES                                           # learn
    | RESUME (RECORD name | ALL RECORDS (WHERE expression)?)
        (AFTER quantity)?                                           # resume
    | UNDER LOAD (FOR quantity CASES?)?                             # underLoad
    | STARTING (STRING | PARAMETER)                                 # starting
    | SO THAT expression                                            # soThat
    | WHERE facts                                                   # where
    | COMPARE scenario (',' scenario)*                              # compare
    | GROUP BY expression (',' expression)*                         # groupBy
    | ORDER BY sortKey (',' sortKey)*                               # orderBy
    | LIMIT quantity                                                # limit
    | BY quantity                                                   # by
    | OPTIONS settings                                              # withOptions
    ;

scenario: name facts;
sortKey: expression (ASC | DESC)?;
settings: '{' (setting ','?)* '}';
setting: name '=' scalar;

// Patterns

pattern: part ((',' | AND) part)* (WHERE expression)?;
part: option (OR option)*;
option: NOT? figure;

figure
    : '{' pattern '}'                                               # braced
    | PATH variable=PATTERN_VARIABLE '=' term '//' term
        (restriction | length)* settings?                           # listedWay
    | term hop*                                                     # chain
    ;

hop
    : ('->' | either='<->' | either='<'? '-' '[' variable=PATTERN_VARIABLE ']' '->')
        term                                                        # link
    | '//' term restriction*                                        # way
    | property=(URI | PARAMETER) term                               # related
    | IS word type=(URI | PARAMETER)                                # instanceOf
    ;

term: variable=PATTERN_VARIABLE (':' trait ('|' trait)*)? | ref;
trait: word | STRING | PARAMETER | URI;
restriction: (WITHOUT | VIA) passed (',' passed)*;
passed: trait | PATTERN_VARIABLE;
length: LENGTH (shortest=visit? range='..' longest=visit? | shortest=visit);

// Facts

facts: '{' (fact ','?)* '}';

fact
    : load                                                          # loadFact
    | variableName '=' scalar                                       # variableFact
    | assignment                                                    # valueFact
    | DONE ref (IN quantity)?                                       # doneFact
    | source=ref ('->' target=ref)? visits?                         # decisionFact
    ;

load
    : RESOURCE name '=' shift ('+' shift)*                          # shifts
    | RESOURCE (FOR ref | name) sign=('+=' | '-=') count            # resize
    | RESOURCE name COSTS quantity per?                             # pay
    | RESOURCE name OVERTIME                                        # overtime
    | ref NEEDS (NOTHING | claims (OR claims)*)                     # needs
    | name '(' subject BY name ')' ('=' value | '*=' quantity)      # timeWith
    | ARRIVALS name? '=' (rate ('+' rate)* | EVERY value during?)
        (PRIORITY count)? facts?                                    # arrivals
    | ARRIVALS name? '*=' quantity                                  # scaleArrivals
    | TIMEZONE name                                                 # timezone
    ;

shift: count during?;
rate: quantity per during?;
per: PER (quantity | word);
during: DURING (STRING | PARAMETER);
claims: claim (AND claim)*;
claim: {startsCount()}? count name | name;
count: '-'? (NUMBER | PARAMETER);

assignment: name '(' subject (OF ref)? ')' ('=' value | '*=' quantity);
subject: ('*' | source=ref) (arrow='->' ('*' | target=ref))?;
value: word '(' quantity (',' quantity)* ')' | quantity;
visits: '(' visit ('-' visit)? ')' | '[' visit ('-' visit)? ']';
visit: NUMBER | PARAMETER | '*';
scalar: quantity | name;
variableName: name (('.' | ':') word)*;

// Records and workflows

recordEdit
    : CREATE RECORD name OF ref facts?                              # createRecord
    | ALTER recordRef facts                                         # alterRecord
    | DELETE recordRef                                              # deleteRecord
    | DELETE VARIABLE variableName IN recordRef                     # deleteVariable
    | DELETE DECISIONS OF ref IN recordRef                          # deleteDecisions
    | DELETE name OF subject IN recordRef                           # deleteRecordValue
    ;

recordRef: RECORD name (OF ref)?;

workflowEdit
    : CREATE (OR REPLACE)? WORKFLOW ref (NAMED name)?               # createWorkflow
    | ADD element (',' element)* TO WORKFLOW? ref                   # add
    | SET ('<>' | parentState=located) AS PARENT FOR
        members+=located (',' members+=located)*                    # setParent
    | SET assignment (',' assignment)*                              # setValues
    | ALTER WORKFLOW ref facts                                      # alterWorkflow
    | DELETE WORKFLOW ref (IF EXISTS)?                              # deleteWorkflow
    | DELETE NODE located                                           # deleteState
    | DELETE edge (OF ref)?                                         # deleteEdge
    | DELETE name OF (NODE located | edge (OF ref)?)                # deleteValue
    | DELETE RESOURCE name OF ref                                   # deleteResource
    | DELETE ARRIVALS name? OF ref                                  # deleteArrivals
    ;

element: edge | word? id=(URI | STRING | PARAMETER) ('(' name ')')?;
edge: EDGE '(' source=ref ',' target=ref (',' condition=(STRING | PARAMETER))? (',' quantity)? ')';
located: state=ref (OF workflow=ref)?;

inspection
    : SHOW WORKFLOWS                                                # showWorkflows
    | SHOW RECORDS OF ref                                           # showRecords
    | SHOW RESOURCES OF ref                                         # showResources
    | RETRIEVE recordRef                                            # retrieve
    | DESCRIBE ref                                                  # describe
    | VALIDATE ref                                                  # validate
    ;

// Columns, guards and rules

expression: conjunction (('||' | '|' | OR) conjunction)*;
conjunction: comparison (('&&' | '&' | AND) comparison)*;
comparison: negations+=('!' | NOT)* sum (comparator sum)?;
comparator: '=' | '==' | '/=' | '!=' | '<>' | '<' | '<=' | '>' | '>=' | LIKE;
sum: product (operators+=('+' | '-') product)*;
product: operand (operators+=('*' | '/') operand)*;
operand: signs+=('+' | '-')* primary;

primary
    : (NUMBER (UNIT | '%')? | DIGITS_AND_LETTERS)                   # number
    | STRING                                                        # string
    | PARAMETER                                                     # parameter
    | word '(' (expression (',' expression)*)? ')'                  # call
    | word (('.' | ':') word)*                                      # identifier
    | '(' expression ')'                                            # group
    | PATTERN_VARIABLE
        (('.' attribute)+ (open='(' expression? ')')?)?             # matched
    ;

attribute: word | STRING | URI;

// Names and numbers

quantity: ('+' | '-')? ((NUMBER | PARAMETER) (UNIT | '%')? | DIGITS_AND_LETTERS);
ref: URI | name;
name: word | STRING | PARAMETER | NUMBER | DIGITS_AND_LETTERS;

// No keyword is reserved: each is listed here.
word
    : WORD | UNIT | NOT | EXISTS | IF | REPLACE
    | ADD | ALL | ALTER | AND | AS | ASC | BY | COMPARE | CONTEXT | CREATE | DECISIONS
    | DELETE | DESC | DESCRIBE | DISTINCT | EDGE | ESTIMATE | EXPLAIN | FIND | FOR | FROM
    | GIVEN | GROUP | IN | IS | LEARN | LENGTH | LIKE | LIMIT | MATCH | MEASURE | NAMED
    | NODE | OF | OPTIONS | OR | ORDER | PARENT | PATH | PROBABILITIES | REACHED | RECORD
    | RECORDS | RETRIEVE | SENSITIVITY | SET | SHOW | TO | USING | VALIDATE | VARIABLE
    | VIA | WHERE | WITHOUT | WORKFLOW | WORKFLOWS | WORKLIST
    | AFTER | DONE | OPEN | RESUME | ROLE | DISCOVER
    | ARRIVALS | CASES | COSTS | DURING | EVERY | LOAD | NEEDS | NOTHING | OVERTIME | PER
    | PRIORITY | RESOURCE | RESOURCES | SIMULATE | SIZE | SO | STARTING | THAT | TIMEZONE | UNDER
    ;

ADD: 'add';
AFTER: 'after';
ALL: 'all';
ALTER: 'alter';
AND: 'and';
AS: 'as';
ASC: 'asc';
BY: 'by';
COMPARE: 'compare';
CONTEXT: 'context';
CREATE: 'create';
DECISIONS: 'decisions';
DELETE: 'delete';
DESC: 'desc';
DESCRIBE: 'describe';
DISCOVER: 'discover';
DISTINCT: 'distinct';
DONE: 'done';
EDGE: 'edge';
ESTIMATE: 'estimate';
EXISTS: 'exists';
EXPLAIN: 'explain';
FIND: 'find';
FOR: 'for';
FROM: 'from';
GIVEN: 'given';
GROUP: 'group';
IF: 'if';
IN: 'in';
IS: 'is';
LEARN: 'learn';
LENGTH: 'length';
LIKE: 'like';
LIMIT: 'limit';
MATCH: 'match';
MEASURE: 'measure';
NAMED: 'named';
NODE: 'node' | 'state';
NOT: 'not';
OF: 'of';
OPEN: 'open';
OPTIONS: 'options';
OR: 'or';
ORDER: 'order';
PARENT: 'parent';
PATH: 'path';
PROBABILITIES: 'probabilities';
REACHED: 'reached';
RECORD: 'record' | 'instance';
RECORDS: 'records' | 'instances';
REPLACE: 'replace';
RESUME: 'resume';
RETRIEVE: 'retrieve';
ROLE: 'role';
SENSITIVITY: 'sensitivity';
SET: 'set';
SHOW: 'show';
TO: 'to';
USING: 'using';
VALIDATE: 'validate';
VARIABLE: 'variable';
VIA: 'via';
WHERE: 'where' | 'with';
WITHOUT: 'without';
WORKFLOW: 'workflow';
WORKFLOWS: 'workflows';
WORKLIST: 'worklist';

// The words of resources and arrivals
ARRIVALS: 'arrivals';
CASES: 'cases' | 'case';
COSTS: 'costs';
DURING: 'during';
EVERY: 'every';
LOAD: 'load';
NEEDS: 'needs';
NOTHING: 'nothing';
OVERTIME: 'overtime';
PER: 'per';
PRIORITY: 'priority';
RESOURCE: 'resource';
RESOURCES: 'resources';
SIMULATE: 'simulate';
SIZE: 'size';
SO: 'so';
STARTING: 'starting';
THAT: 'that';
TIMEZONE: 'timezone';
UNDER: 'under';

UNIT
    : 'ms' | 's' | 'm' | 'h' | 'd'
    | ('millisecond' | 'sec' | 'second' | 'min' | 'minute' | 'hour' | 'day' | 'week' | 'year') 's'?
    ;

SEMICOLON: ';';
NUMBER: (DIGITS ('.' DIGITS)? | '.' DIGITS) ('e' [+-]? DIGITS)?;
// A name such as 2nd, or a duration such as 5min.
DIGITS_AND_LETTERS: DIGITS LETTER+;
WORD: LETTER+;
PARAMETER: '$' LETTER+;
PATTERN_VARIABLE: '@' LETTER+;
STRING: '"' DOUBLE_QUOTED ';'* '"' | '\'' SINGLE_QUOTED ';'* '\'';

// Without a colon it holds only what a local name does, so that a<1&&b>2 stays two comparisons.
URI
    : '<' ' '* (':' ' '* URI_PART* | [a-z] [a-z0-9+.-]* ':' URI_PART* | RELATIVE) ' '* '>'
    ;

LINE_COMMENT: '--' {lineComments}? ~[\r\n]* -> skip;
COMMENT: '/*' COMMENTED '*'+ '/' -> skip;
SPACE options { caseInsensitive = false; }: [\p{White_Space}\uFEFF]+ -> skip;

UNCLOSED_STRING: '"' DOUBLE_QUOTED | '\'' SINGLE_QUOTED;
UNCLOSED_COMMENT: '/*' COMMENTED;
UNEXPECTED: .;

// A semicolon at the end of a line ends a string, so a lost quote spoils one statement only.
fragment DOUBLE_QUOTED: (';'* (~["\\;\r\n] | '\\' .) | [\r\n])*;
fragment SINGLE_QUOTED: (';'* (~['\\;\r\n] | '\\' .) | [\r\n])*;
fragment COMMENTED: (~'*' | '*'+ ~[*/])*;
fragment RELATIVE: (LETTER | [#/]) (LETTER | [#/.%~-])*;
fragment URI_PART options { caseInsensitive = false; }: ~[<>"\u0000-\u0020];
fragment DIGITS: [0-9]+;
fragment LETTER options { caseInsensitive = false; }: [\p{L}\p{M}\p{N}_];
