target_compile_definitions(fieldlens_session PRIVATE FIELDLENS_VERSION="${PROJECT_VERSION}")
