// Not a module: it runs before the first paint, so a dark page never flashes white.
{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const usual = () => (system.matches ? "dark" : "light");
  const root = document.documentElement;
  const apply = () => (root.dataset.theme = localStorage.getItem("theme") ?? usual());

  system.addEventListener("change", apply);
  addEventListener("switch-theme", () => {
    const other = root.dataset.theme === "dark" ? "light" : "dark";
    if (other === usual()) localStorage.removeItem("theme");
    else localStorage.setItem("theme", other);
    apply();
  });
  apply();
}
