PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint docs train train-grouping train-pictures bench

demo: .venv/.installed
	$(BIN)/semink demo

test: .venv/.installed-dev .venv/.borrowed
	$(BIN)/pytest -n auto --dist loadfile

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.installed
	$(BIN)/python docs/make_commands.py

# Resumes from build/training/checkpoint.pt; delete that to start afresh.
train: .venv/.installed-train
	$(BIN)/python -m training.strokes.train
	$(BIN)/python -m training.strokes.export
	$(BIN)/python -m training.strokes.calibrate

# Resumes from build/grouping; delete that to start afresh.
train-grouping: .venv/.installed-train
	$(BIN)/python -m training.grouping.train

# Needs the fonts that training/pictures/fonts.txt lists.
train-pictures: .venv/.installed-train
	$(BIN)/python -m training.pictures.train_finder
	$(BIN)/python -m training.pictures.train_reader
	$(BIN)/python -m training.pictures.export

bench: .venv/.installed-bench .venv/.borrowed
	$(BIN)/python -m benchmarks all

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@ .venv/.installed

# A test model and a benchmark's peer, without what they pin and we do not use (OpenCV, numpy 1).
.venv/.borrowed: | $(BIN)/pip
	$(BIN)/pip install --quiet --no-deps rapidocr==3.10.0 pyctcdecode==0.5.0
	touch $@
