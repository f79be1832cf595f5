fuzz_targets = declare_dependency(
  link_with: static_library('fuzz-targets', 'targets.c', 'fuzzer.c',
    c_args: project_root, dependencies: project),
  compile_args: project_root,
  dependencies: project)

test('fuzz-inputs', executable('test_inputs', 'test_inputs.c', dependencies: [fuzz_targets, cmocka]),
  suite: 'fuzz')

if get_option('fuzzer')
  executable('fuzzer', 'fuzzer.c', link_args: '-fsanitize=fuzzer', dependencies: fuzz_targets)
endif
