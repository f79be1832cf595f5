media = declare_dependency(dependencies: arch)
