"""Plain NumPy versions of the statistics, written straight from the papers' equations."""

import numpy as np
from numpy.linalg import inv, slogdet
from scipy.linalg import eigh
from scipy.signal import lfilter


def design(x, lags, deterministic="restricted-constant", extra=None):
    """Z0, Z1 and Z2 of BCRT eq. 4, one row a date."""
    x = np.asarray(x)
    dx, n = np.diff(x, axis=0), len(x) - lags
    one, time = np.ones((n, 1)), np.arange(1.0, n + 1)[:, None]
    restricted = {"restricted-constant": [one], "restricted-trend": [time]}.get(deterministic, [])
    free = {"constant": [one], "restricted-trend": [one], "trend": [one, time]}.get(deterministic, [])
    free += [] if extra is None else [extra[lags:]]
    lagged = [dx[lags - 1 - j : -j] for j in range(1, lags)]
    return dx[lags - 1 :], np.hstack([x[lags - 1 : -1], *restricted]), np.hstack([one[:, :0], *free, *lagged])


def residuals(y, z):
    return y - z @ np.linalg.lstsq(z, y)[0]


def johansen(z0, z1, z2):
    """Eigenvalues, largest first, and their eigenvectors."""
    r0, r1 = residuals(z0, z2), residuals(z1, z2)
    values, vectors = eigh(r1.T @ r0 @ inv(r0.T @ r0) @ r0.T @ r1, r1.T @ r1)
    return values[::-1][: z0.shape[1]], vectors[:, ::-1]


def trace(z0, z1, z2):
    return -len(z0) * np.cumsum(np.log(1 - johansen(z0, z1, z2)[0])[::-1])[::-1]


def kernel_matrix(n, width, kernel):
    lag = np.subtract.outer(np.arange(n), np.arange(n))
    x = np.abs(lag) / width
    return {
        "gaussian": np.exp(-(x**2) / 2),
        "epanechnikov": np.maximum(1 - x**2, 0),
        "bartlett": np.maximum(1 - x, 0),
        "biweight": np.maximum(1 - x**2, 0) ** 2,
        "exponential": np.exp(-5 * x) * (x <= 1),
        "exponential-one-sided": np.exp(-5 * x) * (x <= 1) * (lag > 0),
    }[kernel]


def smooth(e, width, kernel="gaussian", leave_out=False):
    """BZ21 eq. 19 and BZ07 eqs. 33-34."""
    weights = kernel_matrix(len(e), width, kernel) * (1 - leave_out * np.eye(len(e)))
    if kernel == "exponential-one-sided":
        weights[: int(width)] = weights[int(width)]
    return np.einsum("ts,si,sj->tij", weights / weights.sum(axis=1, keepdims=True), e, e)


def cross_validation(e, width, kernel="gaussian", dates=slice(None)):
    return np.sum((smooth(e, width, kernel, leave_out=True) - np.einsum("ti,tj->tij", e, e))[dates] ** 2)


def gls(y, z, weights):
    """BZ21 eq. 11: the coefficients and the weighted sum of squares."""
    size = z.shape[1] * y.shape[1]
    normal = np.einsum("ta,tb,tij->aibj", z, z, weights).reshape(size, size)
    right = np.einsum("ta,tij,tj->ai", z, weights, y)
    coefficients = np.linalg.solve(normal, right.ravel()).reshape(right.shape).T
    e = y - z @ coefficients.T
    return coefficients, np.einsum("ti,tij,tj->", e, weights, e)


def adaptive_lr(z0, z1, z2, variances, rank):
    """BZ21 eq. 13, switching between eqs. 9 and 10 on all n rows."""
    weights, beta, previous = inv(variances), johansen(z0, z1, z2)[1][:, :rank], np.inf
    while True:
        coefficients, squares = gls(z0, np.hstack([z1 @ beta, z2]), weights)
        if rank == 0 or previous - squares < 1e-10:
            return squares - gls(z0, np.hstack([z1, z2]), weights)[1]
        previous, alpha, rest = squares, coefficients[:, :rank], z0 - z2 @ coefficients[:, rank:].T
        normal = np.einsum("tjk,ta,tb->jakb", alpha.T @ weights @ alpha, z1, z1).reshape(beta.size, -1)
        right = np.einsum("tji,ti,ta->ja", alpha.T @ weights, rest, z1)
        beta = np.linalg.solve(normal, right.ravel()).reshape(rank, -1).T


def sandwich(z0, z1, z2, rank):
    """BCRT section 3.2, normalised on the first series: theta = (vec beta_2, vec alpha'), and both variances."""
    (n, p), beta = z0.shape, johansen(z0, z1, z2)[1][:, :rank]
    beta = beta @ inv(beta[:rank])
    z = np.hstack([z1 @ beta, z2])
    alpha, e = np.linalg.lstsq(z, z0)[0][:rank].T, residuals(z0, z)
    weight = inv(e.T @ e / n)
    jacobian = np.hstack([np.kron(alpha, np.eye(len(beta))[:, rank:]), np.kron(np.eye(p), beta)])
    slopes = [np.hstack([np.kron(np.eye(p), z1[t]) @ jacobian, np.kron(np.eye(p), z2[t])]) for t in range(n)]
    bread = inv(sum(slope.T @ weight @ slope for slope in slopes))
    scores = np.array([slope.T @ weight @ error for slope, error in zip(slopes, e, strict=True)])
    theta = np.r_[beta[rank:].T.ravel(), alpha.ravel()]
    keep = np.s_[: len(theta), : len(theta)]
    return theta, bread[keep], (bread @ scores.T @ scores @ bread)[keep]


def null_statistics(y, x, terms, lambda_bar, long_run):
    """J05 eq. 7 and Shin's statistic as printed, with T x T matrices. `long_run` gives (Sigma, Gamma, Omega)."""
    n = len(y)

    def root(theta):
        return np.eye(n) + (1 - theta) * np.tri(n, k=-1)

    d = np.arange(1.0, n + 1)[:, None] ** np.arange(terms)
    y_d, x_d = residuals(y, d), residuals(x, d)
    beta = inv(x_d.T @ x_d) @ x_d.T @ y_d
    u = np.column_stack([y_d - x_d @ beta, inv(root(0)) @ x_d])
    sigma, gamma, omega = long_run(u)
    kappa = np.r_[1, -inv(omega[1:, 1:]) @ omega[1:, 0]]
    correction, variance = u @ inv(sigma) @ gamma[1:].T, kappa @ omega @ kappa
    r = np.hstack([d, x + correction])

    def response(theta):
        return y + theta * inv(root(0)) @ x @ kappa[1:] + correction @ beta

    def criterion(theta):
        w = inv(root(theta) @ root(theta).T)
        projection = w - w @ r @ inv(r.T @ w @ r) @ r.T @ w
        return slogdet(r.T @ w @ r)[1] + response(theta) @ projection @ response(theta) / variance

    point_optimal = criterion(1) - criterion(1 - lambda_bar / n) - 2 * lambda_bar * (kappa @ gamma @ kappa) / variance
    return point_optimal, np.sum(np.cumsum(residuals(response(1), r)) ** 2) / n**2 / variance


def _gls_criterion(r, response, theta, variance):
    root = np.eye(len(r)) + (1 - theta) * np.tri(len(r), k=-1)
    w = inv(root @ root.T)
    projection = w - w @ r @ inv(r.T @ w @ r) @ r.T @ w
    return slogdet(r.T @ w @ r)[1] + response @ projection @ response / variance


def completed_null_statistics(r, response, endogenous, lambda_bar, variance, gamma):
    """Eq. 7 with its missing term, and Shin's statistic, from R+, Y+_1 and g'dx."""
    n, v = len(r), residuals(response, r)
    gain = _gls_criterion(r, response, 1, variance)
    gain -= _gls_criterion(r, response + lambda_bar / n * endogenous, 1 - lambda_bar / n, variance)
    point_optimal = gain - 2 * lambda_bar * gamma / variance + 2 * lambda_bar * np.mean(endogenous * v) / variance
    return point_optimal, np.sum(np.cumsum(v) ** 2) / n**2 / variance


def invariant_null_statistics(data, terms, lambda_bar, long_run, breaks=(), outliers=()):
    """The default form, with T x T matrices. `breaks` and `outliers` are row numbers."""
    t = np.array([i for i in range(1, len(data)) if i not in breaks and not {i, i - 1} & set(outliers)])
    steps = np.column_stack([t >= date for date in (0, *breaks)]) * 1.0
    d = np.hstack([steps * t[:, None] ** power for power in range(terms)])
    y, x = data[t, 0], data[t, 1:]
    dx = residuals(x - data[t - 1, 1:], steps if terms == 2 else steps[:, :1])
    beta = np.linalg.lstsq(np.hstack([x, d]), y)[0][: x.shape[1]]
    u = np.column_stack([residuals(y - x @ beta, d), dx])
    spread = np.diag(u.std(axis=0))
    sigma, gamma, omega = (spread @ matrix @ spread for matrix in long_run(u @ inv(spread)))
    g = inv(omega[1:, 1:]) @ omega[1:, 0]
    kappa, correction = np.r_[1, -g], u @ inv(sigma) @ gamma[1:].T
    r, response = np.hstack([d, x + correction]), y - dx @ g + correction @ beta
    return completed_null_statistics(r, response, dx @ g, lambda_bar, kappa @ omega @ kappa, kappa @ gamma @ kappa)


def null_bootstrap_draw(r, v, lambda_bar, multipliers):
    """Both statistics of one fixed-regressor draw from the residuals v."""
    root = v[1:] @ v[:-1] / (v @ v)
    shocks = np.r_[v[0], v[1:] - root * v[:-1]]
    drawn = lfilter([1], [1, -root], (shocks - shocks.mean()) * multipliers)
    e = residuals(drawn, r)
    slope = e[1:] @ e[:-1] / (e @ e)
    variance = np.mean(e**2) * (1 + slope) / (1 - slope)
    return completed_null_statistics(r, drawn, np.zeros(len(v)), lambda_bar, variance, (variance - np.mean(e**2)) / 2)


def point_optimal_limit(noise, terms, lambda_bar, distance):
    """phi(lambda; lambda-bar) of J05 Theorem 1 by left-point sums. The last row of `noise` drives V, the rest W."""
    steps = noise.shape[1]
    paths = np.cumsum(np.pad(noise, ((0, 0), (1, 0))), axis=1) / np.sqrt(steps)
    q = np.vstack([np.linspace(0, 1, steps + 1) ** np.arange(terms)[:, None], paths[:-1]])
    v = paths[-1] + distance * (np.cumsum(paths[-1]) - paths[-1]) / steps
    q_bar, v_bar = (lfilter([1, -1], [1, lambda_bar / steps - 1], path) for path in (q, v))

    def regression(q, v):
        gram, score = q[:, :-1] @ q[:, :-1].T / steps, q[:, :-1] @ np.diff(v)
        return score @ inv(gram) @ score - slogdet(gram)[1]

    known = 2 * lambda_bar * v_bar[:-1] @ np.diff(v) - lambda_bar**2 * np.mean(v_bar[:-1] ** 2)
    return known + regression(q_bar, v_bar) - regression(q, v)


def log_variance(z0, regressors):
    e = residuals(z0, regressors)
    return slogdet(e.T @ e / len(e))[1]


def transition_lr(z0, z1, z2, slopes, shapes, locations):
    """KR eq. 2.16 for beta = (1, slope), at each of the points that the three arrays make together."""
    z = z1[:, 0] + np.asarray(slopes)[..., None] * z1[:, 1]
    exponent = np.asarray(shapes)[..., None] * (z - np.asarray(locations)[..., None]) ** 2
    psi = z / (1 + np.exp(np.minimum(exponent, 700)))
    basis, r0 = np.linalg.qr(z2)[0], residuals(z0, z2)
    w = np.stack(np.broadcast_arrays(z, psi), axis=-2)
    w = w - w @ basis @ basis.T
    products = w @ r0
    unexplained = r0.T @ r0 - products.mT @ np.linalg.pinv(w @ w.mT, hermitian=True) @ products
    linear = log_variance(z0, np.hstack([z1 @ johansen(z0, z1, z2)[1][:, :1], z2]))
    return len(z0) * (linear - slogdet(unexplained / len(z0))[1])
