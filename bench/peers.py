"""Solves an LP file for peers.ts, and prints the outcome as JSON. With no arguments it prints the solvers' versions.

python bench/peers.py SCIP|HiGHS FILE SECONDS
"""

import json
import sys
from typing import Any

Outcome = tuple[str, float | None]


def scip(path: str, seconds: float) -> Outcome:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    try:
        model.readProblem(path)
    except OSError:
        return "refused", None
    model.setParam("limits/time", seconds)
    model.optimize()
    status = "proven" if model.getStatus() in ("optimal", "infeasible") else "open"
    return status, model.getObjVal() if model.getNSols() > 0 else None


def highs(path: str, seconds: float) -> Outcome:
    import highspy

    solver = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": seconds}.items():
        solver.setOptionValue(name, value)
    if solver.readModel(path) == highspy.HighsStatus.kError or not linearise(solver):
        return "refused", None
    solver.run()
    ends = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    info = solver.getInfo()
    has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
    status = "proven" if solver.getModelStatus() in ends else "open"
    return status, info.objective_function_value if has_solution else None


def linearise(solver: Any) -> bool:
    """HiGHS takes no products of integers, so each product of bits gets a variable and Fortet's inequalities."""
    import highspy

    model = solver.getModel()
    lp, hessian = model.lp_, model.hessian_
    starts, rows, values, costs = list(hessian.start_), list(hessian.index_), list(hessian.value_), list(lp.col_cost_)
    is_bit = [
        kind == highspy.HighsVarType.kInteger and lower >= 0 and upper <= 1
        for kind, lower, upper in zip(lp.integrality_, lp.col_lower_, lp.col_upper_, strict=True)
    ]
    sign = 1 if lp.sense_ == highspy.ObjSense.kMinimize else -1
    products = [(rows[k], j, values[k]) for j in range(hessian.dim_) for k in range(starts[j], starts[j + 1])]
    solver.passHessian(highspy.HighsHessian())
    for i, j, weight in products:
        if weight == 0:
            continue
        if not (is_bit[i] and is_bit[j]):
            return False
        if i == j:
            solver.changeColCost(i, costs[i] + weight / 2)
            continue
        product = solver.getNumCol()
        solver.addCol(weight, 0, 1, 0, [], [])
        if sign * weight > 0:
            solver.addRow(-1, highspy.kHighsInf, 3, [product, i, j], [1, -1, -1])
        else:
            for factor in (i, j):
                solver.addRow(0, highspy.kHighsInf, 2, [factor, product], [1, -1])
    return True


def main() -> None:
    if len(sys.argv) == 1:
        import highspy
        import pyscipopt

        print(f"SCIP {pyscipopt.Model().version()}\nHiGHS {highspy.Highs().version()}")
        return
    peer, path, seconds = sys.argv[1:]
    status, objective = {"SCIP": scip, "HiGHS": highs}[peer](path, float(seconds))
    print(json.dumps({"status": status, "objective": objective}))


if __name__ == "__main__":
    main()
