/** A small file of each format, with its optimum. Those marked `named` cannot be detected. */
export const MPS = `NAME small
OBJSENSE
    MAX
ROWS
 N cost
 L cap
COLUMNS
    m1 'MARKER' 'INTORG'
    x cost 3 cap 1
    y cost 2 cap 1
    m2 'MARKER' 'INTEND'
RHS
    rhs cap 3 cost -10
BOUNDS
 BV bnd x
 UP bnd y 4
QUADOBJ
    x y -4
ENDATA
`;

export const QPLIB = `small
QBL
maximize
3 # variables
1 # constraints
2 # quadratic terms
2 1 8
3 2 -4
1.0 # default linear coefficient
1
3 2.5
10 # constant
3 # linear terms in constraints
1 1 1
1 2 1
1 3 1
1.79769313486232E+308 # infinity
-1.79769313486232E+308
0
2
0
0.0
0
0.0
0
0.0
0
0
0
`;

/** Minimise 4 x1 x2 - 3 x1 - 2 x2 - x2 x3 subject to x1 + x3 >= 2. */
export const BC = `# a comment
-1 = min problem
1 =mdim
2 =nblocks
{4, -1}
2.0
0 1 1 2 2
0 1 1 4 -1.5
0 1 2 2 -2
0 1 2 3 -0.5
1 1 1 4 0.5
1 1 3 3 1
1 2 1 1 -1
`;

export const GRAPH = "4 5\n1 2 3\n2 3 -1\n4 3 2.5\n1 4 1\n1 3 0\n";
const QUBO = "3 4\n1 1 -3\n1 2 -2\n2 3 5\n3 3 -1\n";
const DIMACS = "c a triangle with a tail\np edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n";

export const SAMPLES = [
  { format: "rudy", text: GRAPH, optimum: "5.5" },
  { format: "edge-list", text: "source,target,weight\nann,bob,3\nbob,cy,2\ncy,ann,1.5\n", optimum: "5" },
  { format: "adjacency", text: "0 3 1\n3 0 2\n1 2 0\n", optimum: "5", named: true },
  { format: "biqmac", file: "a.sparse", text: QUBO, optimum: "-7" },
  { format: "biqbin-ew", text: QUBO, optimum: "4", named: true },
  { format: "orlib", text: ` 1\n ${QUBO}`, optimum: "9" },
  { format: "qbsolv", text: "c small\np qubo 0 3 2 2\n0 0 -3\n2 2 -1\n0 1 -2\n1 2 5\n", optimum: "-5" },
  { format: "dimod", text: "# vartype=SPIN\n0 0 1\n0 7 -2\n7 9 1e-01\n", optimum: "-3.1" },
  {
    format: "dimod",
    text: `{"version": {"bqm_schema": "3.0.0"}, "variable_labels": ["a", 4, ["b", 1]], "variable_type": "BINARY",
      "offset": 1.5, "linear_biases": [-1, 2, -1], "quadratic_biases": [-4], "quadratic_head": [0], "quadratic_tail": [1]}`,
    optimum: "-2.5",
  },
  {
    format: "edge-list",
    text: "(0, 0) (0, 1) {'weight': 3}\n(0, 1) b {'weight': 1}\nb (0, 0) {'weight': 2}\n",
    optimum: "5",
  },
  { format: "edge-list", text: ",Weight,Id,Target,Source\n0,3,7,a,b\n1,2,8,b,c\n2,1,9,c,a\n", optimum: "5" },
  { format: "ising", text: "u,v,bias\na,b,1\nb,c,-2\na,c,0.5\nc,c,1\n", optimum: "-4.5", named: true },
  { format: "qubist", file: "a.qh", text: "20 3\n0 0 1\n0 4 -2\n4 17 0.5\n", optimum: "-3.5" },
  {
    format: "bqpjson",
    text: `{"variable_ids": [0, 4], "variable_domain": "spin", "scale": 2, "offset": 1,
      "linear_terms": [{"id": 0, "coeff": -2}], "quadratic_terms": [{"id_tail": 0, "id_head": 4, "coeff": 1.5}]}`,
    optimum: "-5",
  },
  { format: "dict", text: "Q = {(0, 0): -2.0, (0, 'a'): np.float64(1.0),\n ('a', 'a'): -3}\n", optimum: "-4" },
  { format: "dict", text: '{"h": {"a": 1}, "J": {"a,b": -2, "b,c": 1},\n "offset": 0.5}', optimum: "-3.5" },
  {
    format: "matrix",
    text: "import numpy as np\nQ = np.array([[-2., 1.],\n  [0., -3.]], dtype=float)\n",
    optimum: "-4",
  },
  { format: "matrix", text: "% costs\nQ = [-2 1 0; 0, -3 ...\n 1\n 0 0 1];\n", optimum: "-4" },
  { format: "matrix", text: "Costs;;;\n;a;b;c\na;-3;-1,5;0\nb;-0,5;0;5\nc;0;0;-1\n", optimum: "-5" },
  { format: "matrix", text: "-3 -2 0 0\n0 0 5 0\n0 0 -1 0\n0 0 0 -0.5\n", optimum: "-5.5" },
  {
    format: "mtx",
    text: "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 3\n1 1 -3\n2 1 -2\n3 2 5\n",
    optimum: "-7",
  },
  {
    format: "lp",
    text: `\\ small\nMaximize\n obj: 3 x + 2 y + [ - 8 x * y ]/2 + 10\nSubject To\n cap: x + y <= 3\n q: [ y ^2 ] >= 1
Bounds\n 0 <= y <= 4\nBinary\n x\nGeneral\n y\nEnd\n`,
    optimum: "16",
  },
  { format: "mps", text: MPS, optimum: "16" },
  { format: "qplib", text: QPLIB, optimum: "16" },
  {
    format: "opb",
    text: "* #variable= 3 #constraint= 2\nmin: -2 x1 +3 x1 ~x2 x3\n -3 x3 +1 x2 ;\n+1 x1 +1 ~x3 >= 1 ;\n* end\n1 x2 x3 = 0;\n",
    optimum: "-2",
  },
  { format: "bc", text: BC, optimum: "-3" },
  { format: "biqbin", text: "3 1\nA\n1 1 1\n1 2 1\n1 3 1\nb\n1 2\nF\n1 2 -3\n3 3 -4\nc\n1 1\n", optimum: "-5" },
  {
    format: "biqbin-json",
    text: '{"qubo": {"shape": [2, 2], "nnz": 2, "row": [0, 0], "col": [0, 1], "data": [1, -3]}, "offset": 5}',
    optimum: "3",
  },
  {
    format: "biqbin-json",
    text: `{"number_of_variables": 3, "number_of_constraints": 1, "A": [[0, 0, 1], [0, 1, 1], [0, 2, 1]], "b": [[0, 2]],
      "F": [[0, 1, -3], [2, 2, -4]], "c": [[0, 1]]}`,
    optimum: "-5",
  },
  { format: "k-cluster", text: "4 3 4\n1 2 0.500000\n2 3 0.500000\n1 3 0.500000\n3 4 0.500000\n", optimum: "3" },
  { format: "dimacs-mis", file: "a.gph", text: DIMACS, optimum: "2" },
  { format: "dimacs-clique", file: "a.clq", text: DIMACS, optimum: "3" },
  { format: "qaplib", text: "3\n\n0 1 2\n1 0 3\n2 3 0\n\n0 4 5\n4 0 6\n5 6 0\n", optimum: "56" },
  { format: "qkp", text: "small\n3\n1 2 3\n10 0\n4\n\n0\n5\n2 3 2\n\nComments\n", optimum: "13" },
  { format: "jobshop", text: "# small\n2 2\n0 1 1 2\n1 1 0 1\n", optimum: "3" },
  {
    format: "json",
    text: `{"format": "biqsolve-model", "version": 1, "sense": "max", "problem": {"kind": "max-cut", "edges": 1},
      "variables": ["a", "b"], "objective": {"linear": [[0, 2], ["b", 2]], "quadratic": [[0, 1, -4]]}}`,
    optimum: "2",
  },
];
